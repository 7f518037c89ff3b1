package dev.mantle.triggers.webhook;

import dev.mantle.domain.InvalidInputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The fields of a form or a query. A repeated field becomes a list. */
final class FormFields {
    private static final int MAX_FIELDS = 10_000;

    private final Map<String, List<Object>> fields = new LinkedHashMap<>();
    private int count;

    void add(String name, Object value) {
        if (++count > MAX_FIELDS) {
            throw new InvalidInputException("the form has more than the limit of " + MAX_FIELDS + " fields");
        }
        fields.computeIfAbsent(name, key -> new ArrayList<>()).add(value);
    }

    Map<String, Object> toMap() {
        Map<String, Object> map = new LinkedHashMap<>();
        fields.forEach((name, values) -> map.put(name, values.size() == 1 ? values.get(0) : values));
        return map;
    }
}
