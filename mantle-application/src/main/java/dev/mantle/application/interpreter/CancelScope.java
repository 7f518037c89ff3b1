package dev.mantle.application.interpreter;

import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells a block's steps to stop. What is said to one holds for all that are nested in it. */
final class CancelScope {
    private final @Nullable CancelScope outer;
    private final Instant deadline;
    private final Set<Runnable> listeners = new LinkedHashSet<>();
    private boolean stopped;
    private boolean aborted;

    private CancelScope(@Nullable CancelScope outer, Instant deadline) {
        this.outer = outer;
        this.deadline = deadline;
    }

    static CancelScope never() {
        return new CancelScope(null, Instant.MAX);
    }

    CancelScope nested() {
        return new CancelScope(this, deadline);
    }

    /** A nested stop that aborts by itself at that time. */
    CancelScope nested(Instant until) {
        return new CancelScope(this, until.isBefore(deadline) ? until : deadline);
    }

    /** Nothing new starts and waits end, but running actions finish. */
    void stop() {
        stopped = true;
        List.copyOf(listeners).forEach(Runnable::run);
    }

    /** Stops running actions too. */
    void abort() {
        aborted = true;
        stop();
    }

    boolean isStopped(Instant now) {
        return stopped || !now.isBefore(deadline) || (outer != null && outer.isStopped(now));
    }

    boolean isAborted(Instant now) {
        return aborted || !now.isBefore(deadline) || (outer != null && outer.isAborted(now));
    }

    /** {@link Instant#MAX} if there is none. */
    Instant deadline() {
        return deadline;
    }

    /** Runs the listener at each {@link #stop()} or {@link #abort()} here or further out, but not at the deadline. */
    void listen(Runnable listener) {
        for (CancelScope stop = this; stop != null; stop = stop.outer) {
            stop.listeners.add(listener);
        }
    }

    void forget(Runnable listener) {
        for (CancelScope stop = this; stop != null; stop = stop.outer) {
            stop.listeners.remove(listener);
        }
    }
}
