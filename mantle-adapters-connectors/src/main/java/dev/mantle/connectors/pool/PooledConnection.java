package dev.mantle.connectors.pool;

/** A connection that a pool can keep. */
public interface PooledConnection extends AutoCloseable {
    /** Asks the server, briefly. */
    boolean isAlive();

    /** Does not wait for the server, and may be called more than once. */
    @Override
    void close();
}
