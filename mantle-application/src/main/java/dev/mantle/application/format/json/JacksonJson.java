package dev.mantle.application.format.json;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamWriteConstraints;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonWriteFeature;

/** JSON on Jackson's streaming core, which starts far sooner than its data binding. */
public final class JacksonJson implements Json {
    /** Room for the levels in which Mantle wraps data, and those that an expression may add. */
    private static final int STORED_DEPTH = Values.MAX_DEPTH * 2;

    private final JsonFactory factory = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Integer.MAX_VALUE)
                    .maxStringLength(Integer.MAX_VALUE)
                    .maxNameLength(Integer.MAX_VALUE)
                    .maxNumberLength(Integer.MAX_VALUE)
                    .maxDocumentLength(-1)
                    .maxTokenCount(-1)
                    .build())
            .streamWriteConstraints(StreamWriteConstraints.builder()
                    .maxNestingDepth(Integer.MAX_VALUE)
                    .build())
            .disable(TokenStreamFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
            .disable(JsonWriteFeature.ESCAPE_FORWARD_SLASHES)
            .build();

    @Override
    public String write(@Nullable Object value) {
        return JsonValueWriter.write(factory, value, false);
    }

    @Override
    public String writePretty(@Nullable Object value) {
        return JsonValueWriter.write(factory, value, true);
    }

    @Override
    public void writeInParts(@Nullable Object value, boolean pretty, Consumer<String> parts) {
        JsonValueWriter.writeInParts(factory, value, pretty, parts);
    }

    @Override
    public @Nullable Object read(String text) {
        return JsonValueReader.read(
                factory, text.startsWith("\uFEFF") ? text.substring(1) : text, Values.MAX_DEPTH, false);
    }

    @Override
    public Map<String, @Nullable Object> readStored(String text) {
        Object value = JsonValueReader.read(factory, text, STORED_DEPTH, true);
        if (!(value instanceof Map)) {
            throw new InvalidInputException("expected a stored JSON object, but found " + Values.typeOf(value));
        }
        return Values.asMap(value);
    }
}
