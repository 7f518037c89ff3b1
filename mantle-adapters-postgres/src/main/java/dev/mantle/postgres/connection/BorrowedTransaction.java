package dev.mantle.postgres.connection;

import java.sql.Connection;
import java.sql.SQLException;

/** One transaction on a borrowed connection. */
final class BorrowedTransaction implements AutoCloseable {
    private final Connection connection;

    BorrowedTransaction(Connection connection) {
        this.connection = connection;
    }

    <T> T run(boolean oneRoundTrip, ConnectionSource.Work<T> work) throws SQLException {
        boolean autoCommit = connection.getAutoCommit();
        // A pool's own test query may have left a transaction open, with an old time and a fixed isolation level.
        connection.setAutoCommit(true);
        connection.setAutoCommit(oneRoundTrip);
        try {
            T result = work.run(connection);
            if (!oneRoundTrip) {
                connection.commit();
            }
            connection.setAutoCommit(autoCommit);
            return result;
        } catch (SQLException | RuntimeException | Error failure) {
            rollBack(failure, autoCommit);
            throw failure;
        }
    }

    private void rollBack(Throwable failure, boolean autoCommit) {
        try {
            if (failure instanceof SQLException refusal && SqlFailures.READ_ONLY.equals(refusal.getSQLState())) {
                // After a failover this connection leads to a standby for good. Once it is broken, its pool drops it.
                connection.abort(Runnable::run);
            }
            connection.setAutoCommit(false);
            connection.rollback();
            connection.setAutoCommit(autoCommit);
        } catch (SQLException e) {
            failure.addSuppressed(e);
        }
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
