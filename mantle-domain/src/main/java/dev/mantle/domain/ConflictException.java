package dev.mantle.domain;

/** The request is valid, but the present state does not allow it. */
public final class ConflictException extends MantleException {
    private static final long serialVersionUID = 1L;

    /** The message is shown to the user as it is. */
    public ConflictException(String message) {
        super(message);
    }
}
