package dev.mantle.domain;

import org.jspecify.annotations.Nullable;

/** The database did not answer. A write may or may not have been committed, and trying again may help. */
public final class UnavailableException extends MantleException {
    private static final long serialVersionUID = 1L;

    private final boolean statementTimeout;

    /** The message is shown to the user as it is. */
    public UnavailableException(String message, @Nullable Throwable cause) {
        this(message, cause, false);
    }

    private UnavailableException(String message, @Nullable Throwable cause, boolean statementTimeout) {
        super(message, cause);
        this.statementTimeout = statementTimeout;
    }

    /** The database is up, but cancelled a statement that took too long. It was stalled, or the statement is too large. */
    @Internal
    public static UnavailableException statementTimeout(String message, @Nullable Throwable cause) {
        return new UnavailableException(message, cause, true);
    }

    /** Whether it was made by {@link #statementTimeout}. */
    @Internal
    public boolean isStatementTimeout() {
        return statementTimeout;
    }
}
