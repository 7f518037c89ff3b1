package dev.mantle.postgres.connection;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.mantle.domain.MantleException;
import dev.mantle.domain.database.DatabaseUrl;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.postgresql.ds.PGSimpleDataSource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A pool of Mantle's own, which grows only as far as it is used. */
public final class ConnectionPool implements ConnectionSource {
    private static final Logger LOG = LoggerFactory.getLogger(ConnectionPool.class);
    private static final int MAX_SIZE = 10;
    private static final Duration MAX_CONNECTION_WAIT = Duration.ofSeconds(5);

    private final HikariDataSource pool;
    private final Supplier<DatabaseUrl> url;

    private ConnectionPool(HikariDataSource pool, Supplier<DatabaseUrl> url) {
        this.url = url;
        this.pool = pool;
    }

    /**
     * Connects, or fails at once.
     *
     * @param url asked for each new connection, since an embedded server may come back on another port
     */
    public static ConnectionPool open(Supplier<DatabaseUrl> url) {
        DirectConnections first = new DirectConnections(url.get());
        first.warnings().forEach(LOG::warn);
        HikariConfig config = new HikariConfig();
        config.setPoolName("mantle-database");
        config.setMaximumPoolSize(MAX_SIZE);
        config.setMinimumIdle(1);
        config.setConnectionTimeout(MAX_CONNECTION_WAIT.toMillis());
        config.setValidationTimeout(MAX_CONNECTION_WAIT.toMillis() / 2);
        try {
            // The first connection is made here, because the pool would wait a second before it reported a failure.
            config.setDataSource(new CurrentUrlDataSource(url, first.get()));
        } catch (SQLException e) {
            throw SqlFailures.ofConnecting(e);
        }
        return new ConnectionPool(new HikariDataSource(config), url);
    }

    @Override
    public Connection get() throws SQLException {
        return pool.getConnection();
    }

    @Override
    public Optional<ConnectionSource> unpooled() {
        return Optional.of(() -> new DirectConnections(url.get()).get());
    }

    @Override
    public Map<String, Integer> pool() {
        var state = pool.getHikariPoolMXBean();
        return Map.of(
                "active",
                state.getActiveConnections(),
                "idle",
                state.getIdleConnections(),
                "awaited",
                state.getThreadsAwaitingConnection());
    }

    @Override
    public void close() {
        pool.close();
    }

    private static final class CurrentUrlDataSource extends PGSimpleDataSource {
        private static final long serialVersionUID = 1L;

        private final transient Supplier<DatabaseUrl> url;
        private final transient Queue<Connection> ready = new ConcurrentLinkedQueue<>();

        CurrentUrlDataSource(Supplier<DatabaseUrl> url, Connection first) {
            this.url = url;
            ready.add(first);
        }

        @Override
        public Connection getConnection() throws SQLException {
            Connection first = ready.poll();
            try {
                return first != null ? first : new DirectConnections(url.get()).get();
            } catch (MantleException e) {
                throw new SQLException(e.getMessage(), e);
            }
        }
    }
}
