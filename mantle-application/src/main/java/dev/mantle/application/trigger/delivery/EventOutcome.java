package dev.mantle.application.trigger.delivery;

import dev.mantle.domain.store.Lease;
import dev.mantle.domain.trigger.Delivery;
import org.jspecify.annotations.Nullable;

/** The result of the transaction for one event. */
sealed interface EventOutcome {
    /** Its trigger is not what it was when the event was screened, and nothing was stored. */
    record Stale() implements EventOutcome {}

    /**
     * It is stored.
     *
     * @param lease this node's hold on the execution, if it took it at once
     */
    record Settled(Delivery delivery, @Nullable Lease lease) implements EventOutcome {}
}
