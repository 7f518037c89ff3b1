package dev.mantle.domain.trigger;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.Stream;

/** A source that is asked for events. Each of its triggers is polled by one node at a time. */
public interface PollingSource extends EventSource {
    /**
     * Looks for events and emits them. A poll that takes ten minutes is interrupted.
     *
     * @return when to look next
     * @throws Exception whose message is shown as the trigger's error until a poll succeeds
     */
    Instant poll(Poll poll) throws Exception;

    /** The wait after this many polls in a row have failed. By default it doubles from a second to five minutes. */
    default Duration delayAfterFailures(Trigger trigger, int failures) {
        return Duration.ofSeconds(Math.min(300, 1L << Math.min(failures - 1, 20)));
    }

    /** When the trigger fires next, if that can be known without polling. */
    default Optional<Instant> nextRun(Trigger trigger, Instant now) {
        return Optional.empty();
    }

    /** The events of a period in the past, both ends included and oldest first, if the source can tell them. */
    default Optional<Stream<Event>> backfill(Trigger trigger, Instant from, Instant to) {
        return Optional.empty();
    }
}
