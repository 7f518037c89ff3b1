package dev.mantle.connectors.sql;

import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Runs a step's statements, and commits only once their result is known to fit. */
final class TransactionRunner {
    private static final int FETCH_SIZE = 1_000;

    /** VACUUM, CREATE INDEX CONCURRENTLY, and a procedure that commits. */
    private static final Set<String> NOT_ALLOWED_IN_TRANSACTION = Set.of("25001", "2D000");

    private final PostgresConnection postgres;
    private final ArgumentBinder arguments;
    private final ResultSetReader reader;
    private final long limit;
    private List<Map<String, @Nullable Object>> rows = List.of();
    private long affected;
    private List<Integer> numbers = List.of();

    TransactionRunner(PostgresConnection postgres, List<?> args, long limit, Json json) {
        this.postgres = postgres;
        this.arguments = new ArgumentBinder(args, json);
        this.reader = new ResultSetReader(limit, json);
        this.limit = limit;
    }

    Map<String, @Nullable Object> run(List<SqlStatement> statements) {
        try {
            transact(statements);
            return Values.ordered("rows", rows, "row_count", (long) rows.size(), "rows_affected", affected);
        } catch (SQLException e) {
            throw SqlErrors.isOverflow(e)
                    ? ResultSetReader.tooLarge(limit)
                    : SqlErrors.ofStatement(e, numbers, postgres.url());
        }
    }

    private void transact(List<SqlStatement> statements) throws SQLException {
        Connection connection = postgres.connection();
        connection.setAutoCommit(false);
        try {
            for (SqlStatement statement : statements) {
                execute(statement);
            }
            connection.commit();
        } catch (SQLException e) {
            if (statements.size() > 1 || !NOT_ALLOWED_IN_TRANSACTION.contains(String.valueOf(e.getSQLState()))) {
                throw e;
            }
            connection.rollback();
            connection.setAutoCommit(true);
            execute(statements.get(0));
        }
    }

    private void execute(SqlStatement statement) throws SQLException {
        numbers = statement.args();
        try (PreparedStatement prepared = postgres.connection().prepareStatement(statement.sql())) {
            arguments.bind(prepared, statement.args());
            prepared.setFetchSize(FETCH_SIZE);
            if (prepared.execute()) {
                rows = reader.read(prepared.getResultSet());
                affected += statement.writes() ? rows.size() : 0;
            } else {
                affected += Math.max(0, prepared.getLargeUpdateCount());
            }
        }
    }
}
