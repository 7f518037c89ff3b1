package dev.mantle.connectors.ai.schema;

import static dev.mantle.domain.value.Values.ordered;

import dev.mantle.domain.value.Values;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A schema in the subset of JSON Schema that every provider's strict mode supports. */
sealed interface StrictSchema {

    /**
     * The schema to send.
     *
     * @param allRequired whether a field cannot be left out, so that null must stand for one that is
     */
    Map<String, @Nullable Object> write(boolean allRequired);

    /** Whether the value has this structure. Used only to choose the branch of a union. */
    boolean fits(@Nullable Object value);

    /** The value without the nulls that stand for fields that were left out. */
    default @Nullable Object restore(@Nullable Object value) {
        return value;
    }

    /** A string, a number, a boolean or null, which may be limited to some choices. */
    record ScalarSchema(String type, List<?> choices) implements StrictSchema {
        static final ScalarSchema NULL = new ScalarSchema("null", List.of());

        static String typeOf(@Nullable Object value) {
            if (value == null) {
                return "null";
            } else if (value instanceof Number) {
                return "number";
            }
            return value instanceof Boolean ? "boolean" : value instanceof String ? "string" : "";
        }

        @Override
        public Map<String, @Nullable Object> write(boolean allRequired) {
            return choices.isEmpty() || type.equals("null")
                    ? ordered("type", type)
                    : ordered("type", type, "enum", choices);
        }

        @Override
        public boolean fits(@Nullable Object value) {
            return type.replace("integer", "number").equals(typeOf(value))
                    && (value == null || choices.isEmpty() || choices.contains(value));
        }
    }

    record ArraySchema(StrictSchema item) implements StrictSchema {
        @Override
        public Map<String, @Nullable Object> write(boolean allRequired) {
            return ordered("type", "array", "items", item.write(allRequired));
        }

        @Override
        public boolean fits(@Nullable Object value) {
            return value instanceof List<?> list && list.stream().allMatch(item::fits);
        }

        @Override
        public @Nullable Object restore(@Nullable Object value) {
            return value instanceof List<?> list
                    ? list.stream().map(item::restore).toList()
                    : value;
        }
    }

    record ObjectSchema(Map<String, StrictSchema> fields, Set<String> required) implements StrictSchema {
        @Override
        public Map<String, @Nullable Object> write(boolean allRequired) {
            Map<String, Object> properties = new LinkedHashMap<>();
            fields.forEach((name, field) -> properties.put(
                    name,
                    (allRequired && nullMeansAbsent(name) ? new UnionSchema(List.of(field, ScalarSchema.NULL)) : field)
                            .write(allRequired)));
            List<String> listed = fields.keySet().stream()
                    .filter(name -> allRequired || required.contains(name))
                    .toList();
            return ordered(
                    "type", "object", "properties", properties, "required", listed, "additionalProperties", false);
        }

        @Override
        public boolean fits(@Nullable Object value) {
            return value instanceof Map<?, ?> map
                    && map.keySet().containsAll(required)
                    && Values.asMap(map).entrySet().stream().allMatch(entry -> {
                        StrictSchema field = fields.get(entry.getKey());
                        return field != null
                                && (field.fits(entry.getValue())
                                        || (entry.getValue() == null && nullMeansAbsent(entry.getKey())));
                    });
        }

        @Override
        public @Nullable Object restore(@Nullable Object value) {
            if (!(value instanceof Map)) {
                return value;
            }
            Map<String, @Nullable Object> restored = new LinkedHashMap<>();
            Values.asMap(value).forEach((name, member) -> {
                StrictSchema field = fields.get(name);
                if (member != null || !nullMeansAbsent(name)) {
                    restored.put(name, field == null ? member : field.restore(member));
                }
            });
            return restored;
        }

        private boolean nullMeansAbsent(String name) {
            StrictSchema field = fields.get(name);
            return field != null && !required.contains(name) && !field.fits(null);
        }
    }

    record UnionSchema(List<StrictSchema> branches) implements StrictSchema {
        @Override
        public Map<String, @Nullable Object> write(boolean allRequired) {
            return ordered(
                    "anyOf",
                    branches.stream().map(branch -> branch.write(allRequired)).toList());
        }

        @Override
        public boolean fits(@Nullable Object value) {
            return branches.stream().anyMatch(branch -> branch.fits(value));
        }

        @Override
        public @Nullable Object restore(@Nullable Object value) {
            Optional<StrictSchema> branch =
                    branches.stream().filter(one -> one.fits(value)).findFirst();
            return branch.isPresent() ? branch.get().restore(value) : value;
        }
    }

    /** A schema with a description, which may be empty, and with constraints such as {@code maximum}. */
    record AnnotatedSchema(StrictSchema shape, String description, Map<String, @Nullable Object> constraints)
            implements StrictSchema {
        @Override
        public Map<String, @Nullable Object> write(boolean allRequired) {
            Map<String, @Nullable Object> schema = new LinkedHashMap<>(shape.write(allRequired));
            schema.putAll(constraints);
            if (!description.isEmpty()) {
                schema.merge("description", description, (inner, outer) -> outer + " " + inner);
            }
            return schema;
        }

        @Override
        public boolean fits(@Nullable Object value) {
            return shape.fits(value);
        }

        @Override
        public @Nullable Object restore(@Nullable Object value) {
            return shape.restore(value);
        }

        static StrictSchema unwrap(StrictSchema shape) {
            return shape instanceof AnnotatedSchema described ? unwrap(described.shape) : shape;
        }
    }
}
