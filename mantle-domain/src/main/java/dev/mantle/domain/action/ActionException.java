package dev.mantle.domain.action;

import dev.mantle.domain.Internal;
import dev.mantle.domain.MantleException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Fails an attempt. Mantle puts the action's name before the message. */
public final class ActionException extends MantleException {
    private static final long serialVersionUID = 1L;

    private final boolean retryable;
    private transient Map<String, ? extends @Nullable Object> output = Map.of();
    private @Nullable Duration retryAfter;

    private ActionException(String message, @Nullable Throwable cause, boolean retryable) {
        super(message, cause);
        this.retryable = retryable;
    }

    /** A failure that may be temporary, so the step's retry policy applies. */
    public static ActionException retryable(String message) {
        return new ActionException(message, null, true);
    }

    /** A failure that may be temporary, so the step's retry policy applies. */
    public static ActionException retryable(String message, Throwable cause) {
        return new ActionException(message, cause, true);
    }

    /** A failure that a retry cannot fix, so the step is not retried. */
    public static ActionException permanent(String message) {
        return new ActionException(message, null, false);
    }

    /** Keeps an output on the failed step, such as an HTTP error's status and body. */
    public ActionException withOutput(Map<String, ? extends @Nullable Object> output) {
        this.output = output;
        return this;
    }

    /** Makes the next attempt wait at least this long, as the other side asked. */
    public ActionException withRetryAfter(Duration delay) {
        this.retryAfter = delay;
        return this;
    }

    @Internal
    public boolean isRetryable() {
        return retryable;
    }

    @Internal
    public Map<String, ? extends @Nullable Object> output() {
        return output;
    }

    @Internal
    public Optional<Duration> retryAfter() {
        return Optional.ofNullable(retryAfter);
    }
}
