package dev.mantle.triggers.changed;

import static java.util.Objects.requireNonNull;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.trigger.Trigger;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares the data of this poll with the state that the previous poll stored. */
final class ChangeDetector {
    static final String UNSEEN = "unseen_records";

    private final Json json;
    private final String change;
    private final List<String> fields;
    private final @Nullable Object data;
    private final @Nullable Map<String, @Nullable Object> byKey;
    private final long count;

    /** The hashes of the records whose key an earlier record of the same poll has. */
    private final List<String> repeats = new ArrayList<>();

    ChangeDetector(Trigger trigger, @Nullable Object data, Json json) {
        this.json = json;
        this.change = trigger.text("change").orElseThrow();
        this.fields = trigger.options().get("fields") instanceof List<?> names
                ? names.stream().map(String::valueOf).toList()
                : List.of();
        this.data = data;
        List<?> records =
                data instanceof List<?> list ? list : Stream.ofNullable(data).toList();
        if (wantsOnlyAdditions() && !(data instanceof List)) {
            throw new InvalidInputException("change: " + change + " needs a list, but the data is "
                    + Values.typeOf(data) + "; pick the list with records");
        }
        this.count = records.size();
        this.byKey = trigger.text("key").map(key -> index(records, key)).orElse(null);
    }

    /**
     * The state to store for the next poll.
     *
     * @param before the state of the previous poll; empty at the first
     */
    Map<String, @Nullable Object> state(Map<String, @Nullable Object> before) {
        if (change.equals(UNSEEN)) {
            // Without "count", a node of release 1 fails the poll, where it would fire on any change and forget the
            // keys.
            return Values.ordered(
                    "hash",
                    hash(),
                    "length",
                    count,
                    "records",
                    byKey,
                    "seen",
                    seenIn(before).storedWith(requireNonNull(byKey).keySet()));
        }
        return Values.ordered("hash", hash(), "count", count, "records", byKey);
    }

    private String hash() {
        Object counted;
        if (byKey != null) {
            Map<String, @Nullable Object> watched = new TreeMap<>();
            byKey.forEach((key, record) -> watched.put(key, watchedPartOf(record)));
            counted = repeats.isEmpty()
                    ? watched
                    : List.of(watched, repeats.stream().sorted().toList());
        } else {
            counted = data instanceof List<?> records
                    ? records.stream().map(this::watchedPartOf).toList()
                    : watchedPartOf(data);
        }
        return CanonicalHash.of(counted, json);
    }

    /** The event's fields, if the difference from that state is of the kind that the trigger asks for. */
    Optional<Map<String, @Nullable Object>> changeSince(Map<String, @Nullable Object> before) {
        long previous = (Long) requireNonNull(before.getOrDefault("count", before.get("length")));
        Map<String, @Nullable Object> event =
                new LinkedHashMap<>(Values.ordered("data", data, "count", count, "previous_count", previous));
        boolean grew = count > previous;
        if (byKey != null) {
            Map<String, @Nullable Object> old = Values.asMap(before.get("records"));
            Map<String, @Nullable Object> now = byKey;
            Predicate<String> known = change.equals(UNSEEN) ? seenIn(before)::contains : old::containsKey;
            List<?> added = recordsOf(now, known.negate());
            event.put("added", added);
            event.put(
                    "changed",
                    recordsOf(
                            now,
                            key -> old.containsKey(key) && !hashOf(old.get(key)).equals(hashOf(now.get(key)))));
            event.put("removed", recordsOf(old, key -> !now.containsKey(key)));
            grew = !added.isEmpty();
        }
        boolean fires = wantsOnlyAdditions() ? grew : !hash().equals(before.get("hash"));
        return fires ? Optional.of(event) : Optional.empty();
    }

    private boolean wantsOnlyAdditions() {
        return change.equals("new_records") || change.equals(UNSEEN);
    }

    private static SeenKeys seenIn(Map<String, @Nullable Object> state) {
        return new SeenKeys(
                state.get("seen") instanceof List<?> seen ? seen : List.of(),
                state.get("records") instanceof Map<?, ?> records
                        ? Values.asMap(records).keySet()
                        : List.of());
    }

    private Map<String, @Nullable Object> index(List<?> records, String key) {
        Map<String, @Nullable Object> index = new LinkedHashMap<>();
        for (Object record : records) {
            Object value = at(record, key);
            if (value == null) {
                throw new InvalidInputException("a record has no \"" + key
                        + "\", which is the trigger's key; records must pick a list of maps that each have it");
            } else if (index.putIfAbsent(Values.text(value, json), record) != null) {
                repeats.add(hashOf(record));
            }
        }
        return index;
    }

    private String hashOf(@Nullable Object record) {
        return CanonicalHash.of(watchedPartOf(record), json);
    }

    private @Nullable Object watchedPartOf(@Nullable Object record) {
        return fields.isEmpty()
                ? record
                : fields.stream().map(field -> at(record, field)).toList();
    }

    private static List<?> recordsOf(Map<String, @Nullable Object> records, Predicate<String> wanted) {
        return records.entrySet().stream()
                .filter(record -> wanted.test(record.getKey()))
                .map(Map.Entry::getValue)
                .toList();
    }

    /** A field, or else the value at its dotted path. */
    private static @Nullable Object at(@Nullable Object record, String field) {
        int dot = field.indexOf('.');
        if (!(record instanceof Map<?, ?> map)) {
            return null;
        }
        return dot < 0 || map.containsKey(field)
                ? map.get(field)
                : at(map.get(field.substring(0, dot)), field.substring(dot + 1));
    }
}
