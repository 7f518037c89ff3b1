package dev.mantle.application.trigger.delivery;

import dev.mantle.domain.store.PollLease;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How an event came. */
public sealed interface EventOrigin {
    /** The actor of what triggers start. */
    String SCHEDULER = "scheduler";

    String actor();

    /** From a sender, who comes again if it is not taken. */
    record Pushed(String actor) implements EventOrigin {}

    /**
     * From a poll, which must not meet it again unless it is refused.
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
     * From a replay or a backfill, which no pause or rate limit holds back.
     *
     * @param once whether it is a duplicate if a poll has met it
     */
    record ByHand(String actor, boolean once) implements EventOrigin {}
}
