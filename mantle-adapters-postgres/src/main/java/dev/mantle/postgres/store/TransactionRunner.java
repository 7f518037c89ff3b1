package dev.mantle.postgres.store;

import dev.mantle.domain.value.Json;
import dev.mantle.postgres.connection.ConnectionSource;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/**
 * Runs the stores' transactions, at read committed whatever the connection's default. Each sets up what it needs for
 * itself alone, and leaves the session as it was.
 */
final class TransactionRunner {
    private final ConnectionSource connections;
    private final Json json;

    TransactionRunner(ConnectionSource connections, Json json) {
        this.connections = connections;
        this.json = json;
    }

    /** Runs one query that finds its rows by their keys. */
    <T> List<T> query(NamedSql sql, SqlArguments arguments, ResultRow.Reader<T> reader) {
        return query(PlannerSettings.BY_KEY, sql.with(arguments), reader);
    }

    /**
     * Sends the settings, the query and the commit together. That is one round trip, and a node that stalls at any
     * point holds no lock.
     */
    <T> List<T> query(PlannerSettings planning, NamedSql.Bound query, ResultRow.Reader<T> reader) {
        NamedSql.Bound whole = new NamedSql.Bound(
                "begin isolation level read committed;" + planning.settings() + query.text() + ";commit",
                query.values());
        return connections.transactInOneRoundTrip(connection -> new SqlSession(connection, json).query(whole, reader));
    }

    /** For work that reads before it writes. The server ends the session of a node that stalls in the middle. */
    <T> T transaction(PlannerSettings planning, Work<T> work) {
        return connections.transact(connection -> {
            try (Statement statement = connection.createStatement()) {
                statement.execute("set transaction isolation level read committed;" + planning.settings()
                        + "set local idle_in_transaction_session_timeout = '10s'");
            }
            return work.run(new SqlSession(connection, json));
        });
    }

    interface Work<T> {
        T run(SqlSession session) throws SQLException;
    }
}
