package dev.mantle.application.event;

import dev.mantle.application.language.input.InputValues;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.definition.Input;
import dev.mantle.domain.definition.TriggerRule;
import dev.mantle.domain.definition.Workflow;
import dev.mantle.domain.expression.ExpressionException;
import dev.mantle.domain.expression.Expressions;
import dev.mantle.domain.expression.Scope;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Takes a workflow's inputs from an event. */
final class InputMapper {
    private static final Pattern WHOLE_NUMBER = Pattern.compile("\\d{1,9}");

    /** As seconds this is the year 5138, so anything greater is taken as milliseconds. */
    private static final long LEAST_MILLIS = 100_000_000_000L;

    private final Json json;
    private final Provider<Expressions> expressions;

    @Inject
    InputMapper(Json json, Provider<Expressions> expressions) {
        this.json = json;
        this.expressions = expressions;
    }

    /** What the event does not have is left out, so that the input's default applies. */
    Map<String, @Nullable Object> map(
            Workflow workflow, TriggerRule rule, Map<String, @Nullable Object> event, Scope scope) {
        Map<String, @Nullable Object> inputs = new LinkedHashMap<>();
        for (Input input : workflow.inputs().values()) {
            try {
                Object value = rule.mapping() == null
                        ? byName(input.name(), event)
                        : mapped(input, rule.mapping().get(input.name()), event, scope);
                if (value != null) {
                    inputs.put(input.name(), input.type() == Input.Type.STRING ? Values.text(value, json) : value);
                }
            } catch (InvalidInputException | ExpressionException e) {
                throw new InvalidInputException("input \"" + input.name() + "\": " + e.getMessage());
            }
        }
        return inputs;
    }

    private static @Nullable Object byName(String name, Map<String, @Nullable Object> event) {
        if (name.equals("event")) {
            return event;
        }
        for (String carrier : TriggerRule.CARRIERS) {
            if (event.get(carrier) instanceof Map<?, ?> map && map.containsKey(name)) {
                return map.get(name);
            }
        }
        // The trigger's type is Mantle's addition, and no answer to an input that happens to share its name.
        return name.equals("type") ? null : event.get(name);
    }

    private @Nullable Object mapped(
            Input input, TriggerRule.@Nullable Mapping mapping, Map<String, @Nullable Object> event, Scope scope) {
        if (!(mapping instanceof TriggerRule.From from)) {
            return mapping instanceof TriggerRule.Computed computed
                    ? computed.value().evaluate(scope)
                    : null;
        }
        Object value = event;
        for (String key : from.keys()) {
            value = member(value, key);
        }
        if (value == null && input.required()) {
            throw new InvalidInputException("there is nothing at event." + String.join(".", from.keys()));
        }
        return value == null || from.transform() == null ? value : transform(value, from.transform(), scope.now());
    }

    private static @Nullable Object member(@Nullable Object value, String key) {
        if (value instanceof List<?> list && WHOLE_NUMBER.matcher(key).matches()) {
            return Integer.parseInt(key) < list.size() ? list.get(Integer.parseInt(key)) : null;
        }
        return value instanceof Map<?, ?> map ? map.get(key) : null;
    }

    private @Nullable Object transform(Object value, TriggerRule.Transform transform, Instant now) {
        return switch (transform) {
            case STRING -> Values.text(value, json);
            case NUMBER -> new InputValues(json).convert(Input.Type.NUMBER, value);
            case BOOLEAN ->
                switch (Values.text(value, json).strip().toLowerCase(Locale.ROOT)) {
                    case "true", "yes", "on", "1" -> true;
                    case "false", "no", "off", "0" -> false;
                    default -> throw new InvalidInputException("must be true or false, yes or no, on or off, 1 or 0");
                };
            case JSON_PARSE -> value instanceof String text ? json.read(text) : value;
            case DATE_ISO -> time(Values.text(value, json).strip(), now);
        };
    }

    private @Nullable Object time(String text, Instant now) {
        if (text.matches("\\d{9,14}(\\.\\d{1,9})?")) {
            BigDecimal number = new BigDecimal(text);
            BigDecimal seconds = number.longValue() < LEAST_MILLIS ? number : number.movePointLeft(3);
            return Instant.ofEpochSecond(
                            seconds.longValue(),
                            seconds.remainder(BigDecimal.ONE).movePointRight(9).longValue())
                    .toString();
        }
        try {
            return OffsetDateTime.parse(text, DateTimeFormatter.RFC_1123_DATE_TIME)
                    .toInstant()
                    .toString();
        } catch (DateTimeParseException otherForm) {
            return expressions
                    .get()
                    .parse("parseTimestamp(text)", Set.of())
                    .evaluate(new Scope(Values.ordered("text", text), now));
        }
    }
}
