package dev.mantle.application.interpreter;

import java.time.Duration;
import java.time.Instant;

/** Says how long an execution with nothing to do stays on its node before it is suspended. */
public interface SuspendPolicy {
    /** A timer that is due within this long, or a signal that is expected soon, is waited for on the node. */
    Duration maxTimerWait(int journalLength);

    /** How long to stay for a signal that is not expected soon. */
    Duration maxSignalWait(int journalLength);

    /** Offers to jump to a time, since nothing in the execution happens before it. Real time declines. */
    default boolean skipTo(Instant time) {
        return false;
    }

    /**
     * Waking up replays the journal, so the longer that is, the longer the execution stays: replaying then takes a
     * bounded share of the time, however often it waits.
     */
    final class RealTime implements SuspendPolicy {
        private static final Duration MIN_TIMER_WAIT = Duration.ofSeconds(1);
        private static final Duration PER_ENTRY = Duration.ofMillis(5);

        @Override
        public Duration maxTimerWait(int journalLength) {
            return MIN_TIMER_WAIT.plus(maxSignalWait(journalLength));
        }

        @Override
        public Duration maxSignalWait(int journalLength) {
            Duration earned = PER_ENTRY.multipliedBy(journalLength).minus(MIN_TIMER_WAIT);
            return earned.isNegative() ? Duration.ZERO : earned;
        }
    }
}
