package dev.mantle.application.trigger.delivery;

import dev.mantle.domain.trigger.EventStatus;
import dev.mantle.domain.trigger.Trigger;
import java.time.Duration;

/** Is notified of the polls and events on this node. */
public interface TriggerObserver {
    /** An event was committed, this long after it was received. */
    void delivered(Trigger trigger, EventStatus status, Duration took);

    void polled(Trigger trigger, PollResult result);

    enum PollResult {
        CHANGED,
        UNCHANGED,
        ERROR
    }
}
