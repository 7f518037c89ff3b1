package dev.mantle.application.trigger.delivery;

import dev.mantle.domain.store.PollLease;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How an event arrived: pushed by a sender, found by a poll, or fired by hand. */
public sealed interface EventOrigin {
    /** The audit trail's actor for executions that triggers start. */
    String SCHEDULER = "scheduler";

    String actor();

    /** From a request. The sender retries if the event is refused. */
    record Pushed(String actor) implements EventOrigin {}

    /**
     * From a poll, which will not emit it again unless it is refused.
     *
     * @param before the cursor to keep if it is refused
     */
    record Polled(PollLease lease, Map<String, @Nullable Object> before, Map<String, @Nullable Object> after)
            implements EventOrigin {
        @Override
        public String actor() {
            return SCHEDULER;
        }
    }

    /**
     * From a replay or a backfill, which ignores pauses and rate limits.
     *
     * @param once whether it is a duplicate if a poll has met it
     */
    record ByHand(String actor, boolean once) implements EventOrigin {}
}
