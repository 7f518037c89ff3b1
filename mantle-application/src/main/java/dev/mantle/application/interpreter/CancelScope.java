package dev.mantle.application.interpreter;

import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells a block's steps to stop. A stop or a deadline also holds for every scope that is nested in this one. */
final class CancelScope {
    private final @Nullable CancelScope outer;
    private final Set<Runnable> listeners = new LinkedHashSet<>();
    private volatile Instant ownDeadline;
    private boolean stopped;
    private boolean aborted;

    private CancelScope(@Nullable CancelScope outer, Instant ownDeadline) {
        this.outer = outer;
        this.ownDeadline = ownDeadline;
    }

    static CancelScope root() {
        return new CancelScope(null, Instant.MAX);
    }

    CancelScope nested() {
        return nested(Instant.MAX);
    }

    /** A nested scope that aborts by itself at that time. */
    CancelScope nested(Instant deadline) {
        return new CancelScope(this, deadline);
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
        return stopped || !now.isBefore(ownDeadline) || (outer != null && outer.isStopped(now));
    }

    boolean isAborted(Instant now) {
        return aborted || !now.isBefore(ownDeadline) || (outer != null && outer.isAborted(now));
    }

    /** The earliest deadline here or further out, or {@link Instant#MAX}. Any thread may ask. */
    Instant deadline() {
        Instant further = outerDeadline();
        return ownDeadline.isBefore(further) ? ownDeadline : further;
    }

    /** Whether this scope's own deadline had passed at that time, and comes before any further out. */
    boolean timedOutAt(Instant time) {
        return !time.isBefore(ownDeadline) && ownDeadline.isBefore(outerDeadline());
    }

    /** Replaces this scope's own deadline, and gives the one that it had. */
    Instant moveDeadline(Instant deadline) {
        Instant before = ownDeadline;
        ownDeadline = deadline;
        return before;
    }

    /** Runs the listener at each {@link #stop()} or {@link #abort()} here or further out, but not at the deadline. */
    void addListener(Runnable listener) {
        for (CancelScope scope = this; scope != null; scope = scope.outer) {
            scope.listeners.add(listener);
        }
    }

    void removeListener(Runnable listener) {
        for (CancelScope scope = this; scope != null; scope = scope.outer) {
            scope.listeners.remove(listener);
        }
    }

    private Instant outerDeadline() {
        return outer == null ? Instant.MAX : outer.deadline();
    }
}
