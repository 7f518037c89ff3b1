package dev.mantle.application.workflow.input;

import dev.mantle.application.format.yaml.DocumentField;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.definition.InputDeclaration;
import dev.mantle.domain.definition.InputResolver;
import dev.mantle.domain.expression.ExpressionException;
import dev.mantle.domain.expression.ExpressionScope;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.NameSuggestions;
import dev.mantle.domain.value.Values;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gathers a full set of inputs from what a caller gave and from the defaults. */
public final class InputCollector implements InputResolver {
    private final InputConverter values;

    @Inject
    public InputCollector(Json json) {
        this.values = new InputConverter(json);
    }

    /** The entries of a map in a data file, in which a string input keeps its spelling. */
    public static Map<String, @Nullable Object> given(DocumentField map, Map<String, InputDeclaration> declared) {
        Map<String, @Nullable Object> given = new LinkedHashMap<>();
        map.entries().forEach((name, field) -> {
            InputDeclaration input = declared.get(name);
            boolean text = input != null && input.type() == InputDeclaration.Type.STRING;
            given.put(name, text ? field.spelledValue() : field.node().value());
        });
        return given;
    }

    @Override
    public Map<String, @Nullable Object> resolve(
            String kind,
            Map<String, InputDeclaration> declared,
            Map<String, ? extends @Nullable Object> given,
            ExpressionScope defaults) {
        Map<String, @Nullable Object> resolved = new LinkedHashMap<>();
        List<String> problems = new ArrayList<>();
        for (InputDeclaration input : declared.values()) {
            try {
                resolved.put(input.name(), valueOf(input, given.get(input.name()), defaults));
            } catch (InvalidInputException e) {
                problems.add(kind + " " + DocumentField.quote(input.name()) + " " + e.getMessage());
            }
        }
        for (String name : given.keySet()) {
            if (!declared.containsKey(name)) {
                problems.add("unknown " + kind + " " + DocumentField.quote(name) + " (" + hint(name, declared.keySet())
                        + ")");
            }
        }
        if (!problems.isEmpty()) {
            throw new InvalidInputException(String.join("; ", problems));
        }
        return Collections.unmodifiableMap(resolved);
    }

    private @Nullable Object valueOf(InputDeclaration input, @Nullable Object given, ExpressionScope defaults) {
        Object value = storable(given);
        if (value != null) {
            return values.conform(input, value);
        } else if (input.required()) {
            throw new InvalidInputException("is required");
        }
        try {
            Object fallback =
                    input.defaultValue() == null ? null : input.defaultValue().evaluate(defaults);
            return fallback == null ? null : values.conform(input, fallback);
        } catch (ExpressionException | InvalidInputException e) {
            throw new InvalidInputException("was not given, and its default is unusable: " + e.getMessage());
        }
    }

    private static @Nullable Object storable(@Nullable Object given) {
        try {
            return Values.of(given);
        } catch (InvalidInputException e) {
            throw new InvalidInputException("is unusable: " + e.getMessage());
        }
    }

    private static String hint(String name, Set<String> declared) {
        return NameSuggestions.nearest(name, declared)
                .map(nearest -> "did you mean \"" + nearest + "\"?")
                .orElse(declared.isEmpty() ? "none is declared" : "declared: " + String.join(", ", declared));
    }
}
