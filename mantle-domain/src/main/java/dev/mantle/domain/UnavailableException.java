package dev.mantle.domain;

import org.jspecify.annotations.Nullable;

/** The database did not answer. A write may or may not have been committed, and trying again may help. */
public final class UnavailableException extends MantleException {
    private static final long serialVersionUID = 1L;

    /** The message is shown to the user as it is. */
    public UnavailableException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
