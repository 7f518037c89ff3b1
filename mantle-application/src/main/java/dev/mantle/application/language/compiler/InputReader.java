package dev.mantle.application.language.compiler;

import com.google.re2j.PatternSyntaxException;
import dev.mantle.application.language.cel.PatternSize;
import dev.mantle.application.language.input.InputValues;
import dev.mantle.application.language.yaml.Field;
import dev.mantle.application.language.yaml.Fields;
import dev.mantle.application.language.yaml.YamlNode;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.definition.Input;
import dev.mantle.domain.expression.Templated;
import dev.mantle.domain.value.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the declarations under {@code inputs} or {@code parameters}. */
final class InputReader {
    private final ValueReader values;
    private final InputValues rules;

    InputReader(ValueReader values, Json json) {
        this.values = values;
        this.rules = new InputValues(json);
    }

    Map<String, Input> read(Field declarations) {
        Map<String, Input> inputs = new LinkedHashMap<>();
        if (declarations.node() instanceof YamlNode.Sequence) {
            declarations.error(
                    declarations.key() + " must be a map from each name to its declaration, as in url: {type: string}");
            return inputs;
        }
        declarations.entries().forEach((name, field) -> {
            if (!Keys.INPUT_NAME.matcher(name).matches()) {
                field.error("name must match " + Keys.INPUT_NAME);
            }
            if (field.isPresent() && field.node() instanceof YamlNode.Scalar) {
                field.error(name + " must be a map, but is "
                        + Field.quote(field.text().orElseThrow())
                        + "; write one such as {type: string} or {default: 10}");
                inputs.put(name, input(name, new Fields(field, Map.of())));
            } else {
                inputs.put(name, input(name, field.fields(Keys.INPUT)));
            }
        });
        return inputs;
    }

    private Input input(String name, Fields fields) {
        Optional<Input.Type> declared = fields.get("type").choice(Input.Type.class);
        Input.Type type = declared.orElse(Input.Type.STRING);
        boolean typeKnown = declared.isPresent() || !fields.has("type");
        Field fallback = fields.get("default");
        Templated defaultValue = type == Input.Type.STRING
                ? values.text(fallback, Moment.DEFAULT)
                : values.value(fallback, Moment.DEFAULT);
        boolean required =
                fields.get("required").bool().orElse(!fields.written().containsKey("default"));
        Input input = new Input(
                name,
                type,
                fields.get("description").text().orElse(""),
                required && !fallback.isPresent(),
                fallback.isPresent() ? defaultValue : null,
                typeKnown ? choices(fields.get("enum"), type) : List.of(),
                pattern(fields, type),
                fields.get("min").number().orElse(null),
                fields.get("max").number().orElse(null));
        if (type == Input.Type.BOOLEAN || type == Input.Type.OBJECT) {
            fields.refuse(List.of("min", "max"), "applies only to numbers, and to the length of strings and lists");
        } else if (input.min() != null && input.max() != null && input.min().compareTo(input.max()) > 0) {
            fields.get("min").error("min must not be above max");
        }
        if (typeKnown && defaultValue instanceof Templated.Constant constant && constant.value() != null) {
            try {
                rules.conform(input, constant.value());
            } catch (InvalidInputException e) {
                fallback.error("default " + e.getMessage());
            }
        }
        return input;
    }

    private List<Object> choices(Field field, Input.Type type) {
        if (field.node() instanceof YamlNode.Sequence list && list.items().isEmpty()) {
            field.error("enum must list at least one value");
        }
        List<Object> choices = new ArrayList<>();
        for (Field item : field.items()) {
            Object value = type == Input.Type.STRING && item.node() instanceof YamlNode.Scalar scalar
                    ? scalar.spelling()
                    : item.required().node().value();
            try {
                if (value != null) {
                    choices.add(rules.convert(type, value));
                }
            } catch (InvalidInputException e) {
                item.error(item.key() + " " + e.getMessage());
            }
        }
        return List.copyOf(choices);
    }

    private static @Nullable String pattern(Fields fields, Input.Type type) {
        if (type != Input.Type.STRING) {
            fields.refuse(List.of("pattern"), "applies only to strings");
            return null;
        }
        Optional<String> pattern = fields.get("pattern").text();
        if (pattern.filter(PatternSize::isTooLarge).isPresent()) {
            fields.get("pattern").error("pattern is too large; use a shorter one or lower repeat counts");
            return null;
        }
        try {
            return pattern.map(com.google.re2j.Pattern::compile)
                    .map(Object::toString)
                    .orElse(null);
        } catch (PatternSyntaxException e) {
            fields.get("pattern").error("pattern is not a valid RE2 expression: " + e.getDescription());
            return null;
        }
    }
}
