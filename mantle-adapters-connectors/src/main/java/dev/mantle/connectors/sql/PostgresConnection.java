package dev.mantle.connectors.sql;

import static java.util.Objects.requireNonNull;

import dev.mantle.connectors.pool.PooledConnection;
import dev.mantle.domain.database.DatabaseUrl;
import java.io.File;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.postgresql.Driver;
import org.postgresql.PGConnection;
import org.postgresql.PGProperty;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.QueryExecutor;
import org.postgresql.util.PSQLState;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A pooled connection to a user's PostgreSQL database. */
final class PostgresConnection implements PooledConnection {
    private static final Logger LOG = LoggerFactory.getLogger(PostgresConnection.class);
    private static final int HEALTH_CHECK_SECONDS = 5;

    private final Connection connection;
    private final QueryExecutor wire;
    private final DatabaseUrl url;

    private PostgresConnection(Connection connection, DatabaseUrl url) throws SQLException {
        this.connection = connection;
        this.wire = connection.unwrap(BaseConnection.class).getQueryExecutor();
        this.url = url;
    }

    static PostgresConnection open(DatabaseUrl url, long outputLimit) {
        url.warnings(Stream.of(PGProperty.values()).map(PGProperty::getName).toList())
                .forEach(warning -> LOG.warn("{} (connecting to {})", warning, url));
        Properties properties = url.driverProperties(file -> new File(file).exists());
        // With a login timeout, the driver connects on a thread of its own, and this one can be interrupted.
        properties.putIfAbsent("loginTimeout", "20");
        // Values then travel as text, and no prepared statement outlives its step.
        properties.setProperty("prepareThreshold", "0");
        properties.setProperty("preferQueryMode", "extended");
        // Rows are counted as they are read. This stops a batch of huge ones before it is in memory.
        properties.setProperty("maxResultBuffer", String.valueOf(2 * outputLimit));
        try {
            Connection connection = requireNonNull(new Driver().connect(url.jdbcUrl(), properties));
            Optional<String> refusal =
                    url.refusalOf(connection.unwrap(PGConnection.class).getParameterStatuses());
            if (refusal.isPresent()) {
                connection.close();
                throw new SQLException(refusal.get(), PSQLState.CONNECTION_UNABLE_TO_CONNECT.getState());
            }
            PostgresConnection postgres = new PostgresConnection(connection, url);
            postgres.prepare();
            return postgres;
        } catch (SQLException e) {
            throw SqlErrors.ofConnecting(e, url);
        }
    }

    Connection connection() {
        return connection;
    }

    DatabaseUrl url() {
        return url;
    }

    /** Discards the session state that a step may have left, and returns whether that worked. */
    boolean reset() {
        try (Statement statement = connection.createStatement()) {
            connection.setNetworkTimeout(Runnable::run, HEALTH_CHECK_SECONDS * 1000);
            if (!connection.getAutoCommit()) {
                connection.rollback();
                connection.setAutoCommit(true);
            }
            statement.execute("discard all");
            wire.getNotifications();
            connection.clearWarnings();
            prepare();
            return true;
        } catch (SQLException e) {
            return false;
        }
    }

    /** Sends a cancel request, since the server notices a closed socket only when it next writes to it. */
    void cancel() {
        try {
            wire.sendQueryCancel();
            wire.abort();
            // For a statement that was sent between the two.
            wire.sendQueryCancel();
        } catch (SQLException e) {
            wire.abort();
            LOG.warn("could not cancel a statement on {}", url, e);
        }
    }

    @Override
    public boolean isAlive() {
        try {
            return connection.isValid(HEALTH_CHECK_SECONDS);
        } catch (SQLException e) {
            return false;
        }
    }

    @Override
    public void close() {
        wire.close();
    }

    /** The driver would otherwise use the zone of whichever node runs the step. */
    private void prepare() throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute("set time zone 'UTC'");
            connection.setNetworkTimeout(Runnable::run, 0);
        } catch (SQLException e) {
            close();
            throw e;
        }
    }
}
