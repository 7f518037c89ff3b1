package dev.mantle.domain;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;

/** An error whose message is written for the user: what was being done, what was found and what to do. */
public class MantleException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** The message is shown to the user as it is. */
    public MantleException(String message) {
        super(message);
    }

    /** The message is shown to the user as it is, and the cause only in a log. */
    public MantleException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    @Override
    public String getMessage() {
        return requireNonNullElse(super.getMessage(), "");
    }
}
