package dev.mantle.application.action;

import java.time.Instant;

/** A wait was cut short by a timeout, a cancel or a failure elsewhere. */
public final class WaitCancelledException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Instant at;

    public WaitCancelledException(Instant at) {
        super(null, null, false, false);
        this.at = at;
    }

    /** When the wait was cut short, which tells the step's own timeout from a stop that came earlier. */
    public Instant at() {
        return at;
    }
}
