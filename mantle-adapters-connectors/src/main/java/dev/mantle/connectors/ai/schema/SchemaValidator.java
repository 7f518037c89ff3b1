package dev.mantle.connectors.ai.schema;

import com.google.re2j.Pattern;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import com.networknt.schema.regex.RegularExpression;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Text;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Validates values against one JSON Schema. It fetches no remote schema, and its patterns run in linear time. */
public final class SchemaValidator {
    private static final int MAX_PROBLEMS = 5;

    private final String name;
    private final Json json;
    private final Schema schema;

    /**
     * Checks the schema itself.
     *
     * @param name what to call it in a message
     * @throws ActionException if it cannot be used
     */
    public SchemaValidator(String name, Map<String, @Nullable Object> written, Json json) {
        this.name = name;
        this.json = json;
        SchemaRegistryConfig config = SchemaRegistryConfig.builder()
                .formatAssertionsEnabled(true)
                .locale(Locale.ENGLISH)
                .regularExpressionFactory(SchemaValidator::compile)
                .build();
        SchemaRegistry registry = SchemaRegistry.withDefaultDialect(
                SpecificationVersion.DRAFT_2020_12,
                builder -> builder.schemaRegistryConfig(config)
                        .schemaLoader(loader -> loader.fetchRemoteResources(false)));
        Optional<String> problem;
        try {
            schema = registry.getSchema(json.write(written), InputFormat.JSON);
            String dialect = schema.getSchemaContext().getDialect().getId();
            problem = problems(registry.getSchema(SchemaLocation.of(dialect)), written);
            schema.initializeValidators();
        } catch (RuntimeException e) {
            throw unusable(String.valueOf(e.getMessage()));
        }
        if (problem.isPresent()) {
            throw unusable(problem.get());
        }
    }

    /** What is wrong with a value, if anything. */
    public Optional<String> check(@Nullable Object value) {
        try {
            return problems(schema, value);
        } catch (StackOverflowError e) {
            throw unusable("its references lead in a circle");
        }
    }

    private Optional<String> problems(Schema against, @Nullable Object value) {
        String found = against.validate(json.write(value), InputFormat.JSON).stream()
                .map(error -> "at $" + error.getInstanceLocation() + ": " + error.getMessage())
                .distinct()
                .limit(MAX_PROBLEMS)
                .map(problem -> Text.abridge(problem, 300))
                .collect(Collectors.joining("; "));
        return found.isEmpty() ? Optional.empty() : Optional.of(found);
    }

    private ActionException unusable(String reason) {
        return ActionException.permanent(name + " is not a usable JSON Schema: " + Text.abridge(reason, 1_000));
    }

    private static RegularExpression compile(String regex) {
        Pattern pattern = Pattern.compile(regex);
        return text -> pattern.matcher(text).find();
    }
}
