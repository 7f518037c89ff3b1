package dev.mantle.triggers.webhook;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The fields of a form or a query. A repeated field becomes a list. */
final class FormFields {

    private final Map<String, List<Object>> fields = new LinkedHashMap<>();

    static Map<String, Object> of(Map<String, List<String>> values) {
        FormFields form = new FormFields();
        values.forEach((name, all) -> all.forEach(value -> form.add(name, value)));
        return form.toMap();
    }

    void add(String name, Object value) {

        fields.computeIfAbsent(name, key -> new ArrayList<>()).add(value);
    }

    Map<String, Object> toMap() {
        Map<String, Object> map = new LinkedHashMap<>();
        fields.forEach((name, values) -> map.put(name, values.size() == 1 ? values.get(0) : values));
        return map;
    }
}
