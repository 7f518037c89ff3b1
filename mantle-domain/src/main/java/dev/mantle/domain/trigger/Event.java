package dev.mantle.domain.trigger;

import dev.mantle.domain.Internal;
import dev.mantle.domain.value.Values;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Something that happened, as a source reports it. Each method that refines it returns a copy. */
public final class Event {
    private final Map<String, @Nullable Object> fields;
    private @Nullable String key;
    private boolean lasting;
    private @Nullable String problem;
    private Map<String, RateLimit> sharedLimits = Map.of();

    private Map<String, Duration> debounces = Map.of();

    private Event(Map<String, @Nullable Object> fields) {
        this.fields = fields;
    }

    /** The fields are what a workflow reads as {@code trigger}, and a trigger's options as {@code event}. */
    public static Event of(Map<String, ? extends @Nullable Object> fields) {
        return new Event(Values.mapOf(fields));
    }

    /** A later event with the same key is a duplicate, until the history of this one is cleaned up. */
    public Event keyed(String duplicateKey) {
        return with(event -> event.key = duplicateKey);
    }

    /** As {@link #keyed}, for as long as the trigger exists: for things that a source may meet again at any time. */
    public Event keyedForGood(String duplicateKey) {
        return keyed(duplicateKey).with(event -> event.lasting = true);
    }

    /** The event is recorded as failed for this reason, and starts nothing. */
    public Event failing(String reason) {
        return with(event -> event.problem = reason);
    }

    /** The event also counts against a limit that it shares with others, unless its trigger sets a {@code rate_limit}. */
    @Internal
    public Event sharing(String bucket, RateLimit limit) {
        Map<String, RateLimit> limits = new HashMap<>(sharedLimits);
        limits.put(bucket, limit);
        return with(event -> event.sharedLimits = Map.copyOf(limits));
    }

    /** The event is refused if its trigger took another from the same sender less than this long ago. */
    @Internal
    public Event debounced(String sender, Duration time) {
        return with(event -> event.debounces = Map.of(sender, time));
    }

    /** The same event with other fields. */
    @Internal
    public Event withFields(Map<String, ? extends @Nullable Object> others) {
        return copyInto(of(others));
    }

    /** As they were given, with whole numbers as {@code Long} and others as {@code Double}. */
    public Map<String, @Nullable Object> fields() {
        return fields;
    }

    /** The duplicate key, if it has one. */
    public Optional<String> key() {
        return Optional.ofNullable(key);
    }

    @Internal
    public boolean isKeyedForGood() {
        return lasting;
    }

    @Internal
    public Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    @Internal
    public Map<String, RateLimit> sharedLimits() {
        return sharedLimits;
    }

    @Internal
    public Map<String, Duration> debounces() {
        return debounces;
    }

    private Event with(Consumer<Event> change) {
        Event copy = copyInto(new Event(fields));
        change.accept(copy);
        return copy;
    }

    private Event copyInto(Event copy) {
        copy.key = key;
        copy.lasting = lasting;
        copy.problem = problem;
        copy.sharedLimits = sharedLimits;
        copy.debounces = debounces;
        return copy;
    }
}
