package dev.mantle.connectors.pool;

import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;

/** The use of one connection. Closing the borrowed ends the connection, unless it was {@linkplain #markReusable() kept}. */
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

    /** The connection is fit for its next user, and this one is done with it. */
    public void markReusable() {
        state.compareAndSet(State.IN_USE, State.KEPT);
    }

    /** From any thread. It does nothing to a connection that someone else may have by now. */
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
