package dev.mantle.postgres.embedded;

import dev.mantle.postgres.connection.ConnectionPool;
import dev.mantle.postgres.connection.ConnectionSource;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;

/** An engine's connection pool for the embedded server. The server stays up while the pool is open. */
public final class EmbeddedConnections implements ConnectionSource {
    private final ConnectionPool pool;
    private final Runnable leave;

    private EmbeddedConnections(ConnectionPool pool, Runnable leave) {
        this.pool = pool;
        this.leave = leave;
    }

    public static ConnectionSource open(EmbeddedServer server, boolean leaveRunning) {
        Path clientFile = server.registerClient(leaveRunning);
        Runnable leave = () -> server.unregisterClient(clientFile, leaveRunning);
        try {
            return new EmbeddedConnections(ConnectionPool.open(server::urlRestartingIfDied), leave);
        } catch (RuntimeException e) {
            leave.run();
            throw e;
        }
    }

    @Override
    public Connection get() throws SQLException {
        return pool.get();
    }

    @Override
    public Optional<ConnectionSource> unpooled() {
        return pool.unpooled();
    }

    @Override
    public Map<String, Integer> pool() {
        return pool.pool();
    }

    @Override
    public void close() {
        // Applications often close the engine because they were interrupted, and the server must still stop.
        boolean interrupted = Thread.interrupted();
        try {
            pool.close();
            leave.run();
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
