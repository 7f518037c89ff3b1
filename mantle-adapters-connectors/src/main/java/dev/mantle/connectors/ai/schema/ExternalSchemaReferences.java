package dev.mantle.connectors.ai.schema;

import dev.mantle.domain.value.Text;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds a schema's references to other documents, without loading a validator. */
public final class ExternalSchemaReferences {
    private static final Set<String> KEYWORDS = Set.of("$ref", "$dynamicRef", "$recursiveRef");

    private ExternalSchemaReferences() {}

    /** Returns an error message if the schema has such a reference. */
    public static Optional<String> check(@Nullable Object schema) {
        return externalTargets(schema)
                .findFirst()
                .map(target -> "the schema refers to " + Text.abridge(target, 100)
                        + ", but nothing is fetched; put that schema under $defs and refer to #/$defs/<name>");
    }

    private static Stream<String> externalTargets(@Nullable Object part) {
        if (part instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .flatMap(entry -> KEYWORDS.contains(String.valueOf(entry.getKey()))
                                    && entry.getValue() instanceof String target
                                    && !target.startsWith("#")
                            ? Stream.of(target)
                            : externalTargets(entry.getValue()));
        }
        return part instanceof List<?> list
                ? list.stream().flatMap(ExternalSchemaReferences::externalTargets)
                : Stream.empty();
    }
}
