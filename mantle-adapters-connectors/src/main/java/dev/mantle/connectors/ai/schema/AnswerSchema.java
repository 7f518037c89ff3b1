package dev.mantle.connectors.ai.schema;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.value.Json;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A step's {@code output_schema}. It gives the form to send to a provider, and validates an answer against the
 * original.
 */
public final class AnswerSchema {
    /** A strict schema must be an object, so any other answer is asked for as this field of one. */
    private static final String WRAPPER = "value";

    private static final Pattern FENCED = Pattern.compile("(?s)```[a-zA-Z]*\\R(.*)```");

    private final Map<String, @Nullable Object> written;
    private final Json json;
    private final SchemaValidator validator;
    private final Optional<StrictSchema> shape;
    private final Optional<StrictSchema> shapeWithConstraints;

    public AnswerSchema(Map<String, @Nullable Object> written, Json json) {
        this.written = written;
        this.json = json;
        this.validator = new SchemaValidator("output_schema", written, json);
        this.shape = StrictSchemaConverter.read(written, false, json);
        this.shapeWithConstraints = StrictSchemaConverter.read(written, true, json);
    }

    /**
     * The schema for a provider's strict mode, if there is one that asks for the same.
     *
     * @param allRequired whether the provider refuses optional fields
     * @param withConstraints whether keywords such as {@code maximum} stay keywords, or move into descriptions
     */
    public Optional<Object> strict(boolean allRequired, boolean withConstraints) {
        return (withConstraints ? shapeWithConstraints : shape)
                .map(root -> isWrapped() ? new StrictSchema.ObjectSchema(Map.of(WRAPPER, root), Set.of(WRAPPER)) : root)
                .map(root -> root.write(allRequired));
    }

    /** The schema as an instruction for the system prompt. */
    public String instruction() {
        return "Your final answer must be one JSON value, with no other text, that is valid against this JSON Schema:\n"
                + json.write(written);
    }

    /**
     * The answer's value.
     *
     * @param constrained whether it answers the {@linkplain #strict strict} schema
     * @throws InvalidInputException saying how it breaks the schema
     */
    public @Nullable Object read(String answer, boolean constrained) {
        Object value = parse(answer.strip());
        if (constrained
                && isWrapped()
                && value instanceof Map<?, ?> map
                && map.keySet().equals(Set.of(WRAPPER))) {
            value = map.get(WRAPPER);
        }
        Object restored = shape.isPresent() ? shape.get().restore(value) : value;
        Optional<String> problem = validator.check(restored);
        if (problem.isPresent()) {
            throw new InvalidInputException(problem.get());
        }
        return restored;
    }

    private boolean isWrapped() {
        return shape.filter(root -> !(StrictSchema.AnnotatedSchema.unwrap(root) instanceof StrictSchema.ObjectSchema))
                .isPresent();
    }

    private @Nullable Object parse(String answer) {
        Matcher fenced = FENCED.matcher(answer);
        try {
            return json.read(fenced.matches() ? fenced.group(1) : answer);
        } catch (InvalidInputException e) {
            throw new InvalidInputException(answer.isEmpty() ? "it is empty" : "it is not JSON");
        }
    }
}
