package dev.mantle.connectors.ai.schema;

import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Converts a valid JSON Schema to a {@link StrictSchema}, unless that would exclude answers that the original allows.
 */
final class StrictSchemaConverter {
    /** OpenAI's limits. They also stop the expansion of a recursive schema, which Anthropic refuses. */
    private static final int MAX_DEPTH = 10;

    private static final int MAX_PARTS = 5_000;

    private static final Set<String> UNSUPPORTED_KEYWORDS = Set.of(
            "allOf",
            "if",
            "patternProperties",
            "prefixItems",
            "dependentSchemas",
            "dependencies",
            "$dynamicRef",
            "$recursiveRef");
    private static final Set<String> STRUCTURE_KEYWORDS =
            Set.of("type", "properties", "required", "additionalProperties", "items", "enum", "const");
    private static final Set<String> NOT_FOR_THE_MODEL = Set.of(
            "$schema", "$id", "$comment", "$defs", "definitions", "$ref", "anyOf", "oneOf", "description", "title");

    private static final Set<String> NUMBER_CONSTRAINTS =
            Set.of("minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf");
    private static final Map<String, Set<String>> CONSTRAINTS_BY_TYPE = Map.of(
            "string",
            Set.of("minLength", "maxLength", "pattern", "format"),
            "number",
            NUMBER_CONSTRAINTS,
            "integer",
            NUMBER_CONSTRAINTS,
            "array",
            Set.of("minItems", "maxItems"));

    /** The formats that both OpenAI and Anthropic know. */
    private static final Pattern COMMON_FORMAT =
            Pattern.compile("date-time|time|date|duration|email|hostname|ipv4|ipv6|uuid");

    private final Map<String, @Nullable Object> root;
    private final boolean keepsConstraints;
    private final Json json;
    private int parts;
    private boolean unsupported;

    private StrictSchemaConverter(Map<String, @Nullable Object> root, boolean keepsConstraints, Json json) {
        this.keepsConstraints = keepsConstraints;
        this.root = root;
        this.json = json;
    }

    static Optional<StrictSchema> read(Map<String, @Nullable Object> schema, boolean keepsConstraints, Json json) {
        StrictSchemaConverter reader = new StrictSchemaConverter(schema, keepsConstraints, json);
        StrictSchema shape = reader.read(schema, 1, 0);
        return reader.unsupported ? Optional.empty() : Optional.of(shape);
    }

    private StrictSchema read(@Nullable Object part, int depth, int references) {
        if (unsupported
                || !(part instanceof Map)
                || depth > MAX_DEPTH
                || references > MAX_DEPTH
                || ++parts > MAX_PARTS) {
            return markUnsupported();
        }
        Map<String, @Nullable Object> schema = Values.asMap(part);
        long ways =
                Stream.of("$ref", "anyOf", "oneOf").filter(schema::containsKey).count()
                        + (Collections.disjoint(schema.keySet(), STRUCTURE_KEYWORDS) ? 0 : 1);
        if (ways != 1 || !Collections.disjoint(schema.keySet(), UNSUPPORTED_KEYWORDS)) {
            return markUnsupported();
        } else if (schema.get("$ref") instanceof String target) {
            return described(read(resolve(target), depth, references + 1), schema, Set.of());
        }
        List<StrictSchema> branches = new ArrayList<>();
        Set<String> kept = new HashSet<>();
        if (schema.getOrDefault("anyOf", schema.get("oneOf")) instanceof List<?> listed) {
            listed.forEach(branch -> branches.add(read(branch, depth, references)));
        } else {
            for (String type : typesOf(schema)) {
                Map<String, @Nullable Object> constraints = constraintsOn(type, schema);
                StrictSchema shape = typed(type, schema, depth, references);
                branches.add(constraints.isEmpty() ? shape : new StrictSchema.AnnotatedSchema(shape, "", constraints));
                kept.addAll(constraints.keySet());
            }
        }
        return branches.isEmpty()
                ? markUnsupported()
                : described(
                        branches.size() == 1 ? branches.get(0) : new StrictSchema.UnionSchema(branches), schema, kept);
    }

    private Map<String, @Nullable Object> constraintsOn(String type, Map<String, @Nullable Object> schema) {
        Map<String, @Nullable Object> constraints = new LinkedHashMap<>(keepsConstraints ? schema : Map.of());
        constraints.keySet().retainAll(CONSTRAINTS_BY_TYPE.getOrDefault(type, Set.of()));
        if (!COMMON_FORMAT.matcher(String.valueOf(constraints.get("format"))).matches()) {
            constraints.remove("format");
        }
        return constraints;
    }

    private static List<String> typesOf(Map<String, @Nullable Object> schema) {
        List<?> choices = choicesOf(schema);
        if (!choices.isEmpty()) {
            return choices.stream()
                    .map(StrictSchema.ScalarSchema::typeOf)
                    .distinct()
                    .toList();
        } else if (schema.get("type") instanceof List<?> types) {
            return types.stream().map(String::valueOf).toList();
        }
        String implied = schema.containsKey("items") ? "array" : "object";
        return List.of(String.valueOf(schema.getOrDefault("type", implied)));
    }

    private static List<?> choicesOf(Map<String, @Nullable Object> schema) {
        if (schema.containsKey("const")) {
            return Collections.singletonList(schema.get("const"));
        }
        return schema.get("enum") instanceof List<?> listed ? listed : List.of();
    }

    private StrictSchema typed(String type, Map<String, @Nullable Object> schema, int depth, int references) {
        return switch (type) {
            case "object" -> struct(schema, depth, references);
            case "array" -> new StrictSchema.ArraySchema(read(schema.get("items"), depth + 1, references));
            case "" -> markUnsupported();
            default ->
                new StrictSchema.ScalarSchema(
                        type,
                        choicesOf(schema).stream()
                                .filter(choice ->
                                        StrictSchema.ScalarSchema.typeOf(choice).equals(type))
                                .toList());
        };
    }

    private StrictSchema struct(Map<String, @Nullable Object> schema, int depth, int references) {
        Map<String, StrictSchema> fields = new LinkedHashMap<>();
        if (schema.get("properties") instanceof Map<?, ?> properties) {
            properties.forEach((name, field) -> fields.put(name.toString(), read(field, depth + 1, references)));
        }
        Set<String> required = schema.get("required") instanceof List<?> names
                ? names.stream().map(String::valueOf).collect(Collectors.toSet())
                : Set.of();
        boolean closed = Objects.equals(schema.getOrDefault("additionalProperties", fields.isEmpty()), false);
        return closed && fields.keySet().containsAll(required)
                ? new StrictSchema.ObjectSchema(fields, required)
                : markUnsupported();
    }

    /** Puts the keywords that were not kept into the description. */
    private StrictSchema described(StrictSchema shape, Map<String, @Nullable Object> schema, Set<String> kept) {
        Map<String, @Nullable Object> constraints = new LinkedHashMap<>(schema);
        constraints
                .keySet()
                .removeIf(key ->
                        kept.contains(key) || STRUCTURE_KEYWORDS.contains(key) || NOT_FOR_THE_MODEL.contains(key));
        String words = Values.text(schema.getOrDefault("description", schema.get("title")), json)
                + (constraints.isEmpty() ? "" : " " + json.write(constraints));
        return words.isBlank() ? shape : new StrictSchema.AnnotatedSchema(shape, words.strip(), Map.of());
    }

    private @Nullable Object resolve(String target) {
        Object part = target.startsWith("#/") ? root : null;
        for (String key : target.substring(Math.min(2, target.length())).split("/", -1)) {
            part = part instanceof Map<?, ?> map
                    ? map.get(key.replace("~1", "/").replace("~0", "~"))
                    : null;
        }
        return part;
    }

    private StrictSchema markUnsupported() {
        unsupported = true;
        return StrictSchema.ScalarSchema.NULL;
    }
}
