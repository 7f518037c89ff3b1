package dev.mantle.domain.value;

import dev.mantle.domain.InvalidInputException;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads and writes {@linkplain Values values} as JSON, so that what is read back equals what was written. */
public interface Json {
    /** Compact JSON in key order, with {@code 1.0} kept apart from {@code 1}, and NUL and lone surrogates escaped. */
    String write(@Nullable Object value);

    /** As {@link #write}, indented for people. */
    String writePretty(@Nullable Object value);

    /** The same text in parts, for a value whose text may not fit in memory. No part ends within a character. */
    void writeInParts(@Nullable Object value, boolean pretty, Consumer<String> parts);

    /**
     * Reads outside data. Whole numbers become longs and others doubles. One that would lose digits becomes a string.
     *
     * @throws InvalidInputException if the text is not exactly one JSON value within {@link Values#MAX_DEPTH}
     */
    @Nullable
    Object read(String text);

    /** Reads an object that Mantle wrote, which may wrap data of the greatest depth and length in its own levels. */
    Map<String, @Nullable Object> readStored(String text);
}
