package dev.mantle.domain;

/** The workflow, execution or other thing that was named does not exist. */
public final class NotFoundException extends MantleException {
    private static final long serialVersionUID = 1L;

    /** The message is shown to the user as it is. */
    public NotFoundException(String message) {
        super(message);
    }
}
