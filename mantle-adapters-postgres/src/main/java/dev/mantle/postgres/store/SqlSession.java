package dev.mantle.postgres.store;

import dev.mantle.domain.value.Json;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** An open transaction. */
final class SqlSession {
    private static final NamedSql LOCK = NamedSql.of("""
            select pg_advisory_xact_lock(hashtext(:kind), key) from unnest(:keys::integer[]) key""");

    private final Connection connection;
    private final Json json;

    SqlSession(Connection connection, Json json) {
        this.connection = connection;
        this.json = json;
    }

    <T> List<T> query(NamedSql sql, SqlArguments arguments, ResultRow.Reader<T> reader) throws SQLException {
        return query(sql.with(arguments), reader);
    }

    <T> List<T> query(NamedSql.Bound query, ResultRow.Reader<T> reader) throws SQLException {
        List<T> read = new ArrayList<>();
        try (PreparedStatement statement = connection.prepareStatement(query.text())) {
            ParameterBinding.bind(statement, query.values());
            for (boolean rows = statement.execute();
                    rows || statement.getUpdateCount() >= 0;
                    rows = statement.getMoreResults()) {
                if (rows) {
                    ResultSet results = statement.getResultSet();
                    ResultRow row = new ResultRow(results, json);
                    while (results.next()) {
                        read.add(reader.read(row));
                    }
                }
            }
        }
        return read;
    }

    void execute(NamedSql.Bound statement) throws SQLException {
        query(statement, row -> true);
    }

    /** Locks names of one kind until the transaction ends, always in the same order. */
    void lock(String kind, Collection<String> names) throws SQLException {
        List<Integer> keys =
                names.stream().map(String::hashCode).distinct().sorted().toList();
        execute(LOCK.with(SqlArguments.of("kind", "mantle." + kind).and("keys", keys)));
    }
}
