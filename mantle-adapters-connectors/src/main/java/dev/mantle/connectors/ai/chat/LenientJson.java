package dev.mantle.connectors.ai.chat;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A view of untrusted JSON, in which a member that is missing or has another type reads as empty. */
public record LenientJson(@Nullable Object value) {

    /** The result wraps null if the text is not JSON. */
    public static LenientJson parse(String text, Json json) {
        try {
            return new LenientJson(json.read(text));
        } catch (InvalidInputException notJson) {
            return new LenientJson(null);
        }
    }

    public LenientJson get(String key) {
        return new LenientJson(members().get(key));
    }

    public boolean isPresent() {
        return value != null;
    }

    public boolean isTrue() {
        return Objects.equals(value, true);
    }

    public boolean hasType(String type) {
        return get("type").text().equals(type);
    }

    public String text() {
        return value instanceof String text ? text : "";
    }

    public long count() {
        return value instanceof Number number ? Math.max(0, number.longValue()) : 0;
    }

    public List<LenientJson> items() {
        return value instanceof List<?> list
                ? list.stream().map(LenientJson::new).toList()
                : List.of();
    }

    public Map<String, @Nullable Object> members() {
        return value instanceof Map ? Values.asMap(value) : Map.of();
    }

    /** The first non-empty string under these keys. */
    public String firstText(String... keys) {
        return Stream.of(keys)
                .map(key -> get(key).text())
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse("");
    }
}
