package dev.mantle.domain.definition;

import dev.mantle.domain.expression.Expression;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How many attempts a step gets, and the backoff between them.
 *
 * @param jitter the share of a delay, from 0 to 1, by which it may be shortened at random
 * @param condition its {@code if}
 */
public record RetryPolicy(
        int maxAttempts,
        Backoff backoff,
        Duration initialDelay,
        Duration maxDelay,
        double jitter,
        @Nullable Expression condition) {

    /** One attempt, and the defaults of everything else. */
    public static final RetryPolicy NONE =
            new RetryPolicy(1, Backoff.FIXED, Duration.ofSeconds(1), Duration.ofMinutes(5), 0, null);

    public enum Backoff {
        FIXED,
        LINEAR,
        EXPONENTIAL
    }

    /**
     * The wait after a failed attempt.
     *
     * @param attempt its number, from 1
     * @param random a number from 0 to 1
     * @param asked what the other side asked for, which is waited even if it is above {@code maxDelay}
     */
    public Duration delayAfter(int attempt, double random, Duration asked) {
        double factor = switch (backoff) {
            case FIXED -> 1;
            case LINEAR -> attempt;
            case EXPONENTIAL -> Math.pow(2, attempt - 1.0);
        };
        double nanos = Math.min((double) initialDelay.toNanos() * factor, (double) maxDelay.toNanos());
        Duration delay = Duration.ofNanos((long) (nanos * (1 - jitter * random)));
        return delay.compareTo(asked) < 0 ? asked : delay;
    }
}
