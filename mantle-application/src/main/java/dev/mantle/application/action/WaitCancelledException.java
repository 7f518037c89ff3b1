package dev.mantle.application.action;

/** A wait was cut short by a timeout, a cancel or a failure elsewhere. */
public final class WaitCancelledException extends Exception {
    private static final long serialVersionUID = 1L;

    public WaitCancelledException() {
        super(null, null, false, false);
    }
}
