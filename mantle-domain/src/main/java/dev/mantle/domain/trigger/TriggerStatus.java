package dev.mantle.domain.trigger;

import dev.mantle.domain.Internal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How a trigger is doing.
 *
 * @param trigger as it is registered
 * @param nextRun when it next fires or is polled; null if it is paused, or events come to it
 * @param lastEvent without its payload and inputs
 * @param lastError why its last poll or its last event failed, if that is so
 */
public record TriggerStatus(
        Trigger trigger,
        @Nullable Instant nextRun,
        @Nullable TriggerEvent lastEvent,
        @Nullable String lastError) {

    @Internal
    public TriggerStatus {}
}
