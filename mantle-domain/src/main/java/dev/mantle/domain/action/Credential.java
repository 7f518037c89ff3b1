package dev.mantle.domain.action;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * A named set of secret fields. Its text form shows none of their values.
 *
 * @param name what a step's {@code credential} names
 * @param fields by name
 */
public record Credential(String name, Map<String, String> fields) {
    /** Keeps a copy of the fields. */
    public Credential {
        fields = Collections.unmodifiableMap(new LinkedHashMap<>(fields));
    }

    /** The first of the named fields that is there and not empty. */
    public Optional<String> field(String... names) {
        return Arrays.stream(names)
                .map(fields::get)
                .filter(value -> value != null && !value.isEmpty())
                .findFirst();
    }

    @Override
    public String toString() {
        return "Credential[" + name + ", fields " + fields.keySet() + "]";
    }
}
