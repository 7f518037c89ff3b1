package dev.mantle.connectors.pool;

public interface PooledConnection extends AutoCloseable {
    /** Pings the server, with a short timeout. */
    boolean isAlive();

    /** Does not wait for the server, and may be called more than once. */
    @Override
    void close();
}
