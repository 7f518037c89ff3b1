package dev.mantle.domain.journal;

import dev.mantle.domain.value.Values;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a step waits for: the data of a {@link JournalEntry.Kind#WAITING} entry.
 *
 * @param description in words
 * @param signal the key of the signal that ends the wait, if one does
 * @param until when the wait ends by itself, if it does
 */
public record StepWait(
        String description,
        @Nullable String signal,
        @Nullable Instant until) {
    static StepWait fromValue(Map<String, @Nullable Object> value) {
        return new StepWait(
                String.valueOf(value.get("for")),
                (String) value.get("signal"),
                value.get("until") instanceof String until ? Instant.parse(until) : null);
    }

    public Map<String, @Nullable Object> toValue() {
        return Values.ordered("for", description, "signal", signal, "until", until == null ? null : until.toString());
    }
}
