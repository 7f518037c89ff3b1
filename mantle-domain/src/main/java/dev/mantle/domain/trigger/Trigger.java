package dev.mantle.domain.trigger;

import dev.mantle.domain.Internal;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A trigger of a workflow's latest version.
 *
 * @param id the workflow's name and the trigger's name or type, such as {@code report.cron}; it survives changes
 * @param workflow the workflow's name
 * @param version the workflow's latest version
 * @param position its place in that version's {@code triggers}
 * @param type that of its event source
 * @param name null if the workflow gives it none
 * @param options its type's own, converted and with their defaults
 * @param paused true if it has been stopped from firing
 * @param activeSince when it was last registered, resumed or given other options
 */
public record Trigger(
        String id,
        String workflow,
        int version,
        int position,
        String type,
        @Nullable String name,
        Map<String, @Nullable Object> options,
        boolean paused,
        Instant activeSince) {

    @Internal
    public Trigger {}

    /** An option that is text, if the trigger has it. */
    public Optional<String> text(String option) {
        return Optional.ofNullable(options.get(option)).map(Object::toString);
    }
}
