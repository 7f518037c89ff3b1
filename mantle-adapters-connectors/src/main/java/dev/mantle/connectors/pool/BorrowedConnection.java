package dev.mantle.connectors.pool;

import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;

/**
 * A connection taken from a pool. Closing this closes the connection, unless it was {@linkplain #markReusable() marked
 * reusable}.
 */
public final class BorrowedConnection<C extends PooledConnection> implements AutoCloseable {
    private final C connection;
    private final Consumer<Boolean> release;
    private final AtomicReference<State> state = new AtomicReference<>(State.IN_USE);
    private boolean closed;

    BorrowedConnection(C connection, Consumer<Boolean> release) {
        this.connection = connection;
        this.release = release;
    }

    public C connection() {
        return connection;
    }

    /** Call this when finished with a connection that is in a clean state. */
    public void markReusable() {
        state.compareAndSet(State.IN_USE, State.KEPT);
    }

    /** Safe to call from any thread. It does nothing once the connection may have gone back to the pool. */
    public void stop(Consumer<C> how) {
        if (state.compareAndSet(State.IN_USE, State.STOPPED)) {
            how.accept(connection);
        }
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            release.accept(state.get() == State.KEPT);
        }
    }

    private enum State {
        IN_USE,
        KEPT,
        STOPPED
    }
}
