package dev.mantle.domain;

/** The caller's inputs or arguments are wrong. Nothing was stored. */
public final class InvalidInputException extends MantleException {
    private static final long serialVersionUID = 1L;

    /** The message is shown to the user as it is. */
    public InvalidInputException(String message) {
        super(message);
    }
}
