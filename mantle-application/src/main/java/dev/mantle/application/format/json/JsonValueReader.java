package dev.mantle.application.format.json;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.value.Decimals;
import dev.mantle.domain.value.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.json.JsonFactory;

final class JsonValueReader {
    private static final int MAX_LONG_LENGTH = 20;
    private static final Pattern ESCAPE = Pattern.compile("\\\\(?:\\\\|u([dD][89a-fA-F]\\p{XDigit}{2}))");

    private final JsonParser parser;
    private final int maxDepth;
    private final boolean stored;

    private JsonValueReader(JsonParser parser, int maxDepth, boolean stored) {
        this.parser = parser;
        this.maxDepth = maxDepth;
        this.stored = stored;
    }

    /** With {@code stored}, the text is Mantle's own, in which every decimal was a double. */
    static @Nullable Object read(JsonFactory factory, String text, int maxDepth, boolean stored) {
        try (JsonParser parser = factory.createParser(ObjectReadContext.empty(), withSurrogatesUnescaped(text))) {
            if (parser.nextToken() == null) {
                throw new InvalidInputException("invalid JSON: the text is empty");
            }
            Object value = new JsonValueReader(parser, maxDepth, stored).value(0);
            if (parser.nextToken() != null) {
                throw invalid(parser.currentTokenLocation(), "more text follows the value");
            }
            return value;
        } catch (JacksonException e) {
            throw invalid(e.getLocation(), withoutParserTerms(e.getOriginalMessage()));
        }
    }

    private @Nullable Object value(int depth) {
        return switch (parser.currentToken()) {
            case START_OBJECT -> map(nextDepth(depth));
            case START_ARRAY -> list(nextDepth(depth));
            case VALUE_NUMBER_INT -> integer();
            case VALUE_NUMBER_FLOAT -> decimal();
            case VALUE_TRUE -> true;
            case VALUE_FALSE -> false;
            case VALUE_NULL -> null;
            default -> parser.getString();
        };
    }

    private Object map(int depth) {
        Map<String, @Nullable Object> map = new LinkedHashMap<>();
        for (String key = parser.nextName(); key != null; key = parser.nextName()) {
            parser.nextToken();
            map.put(key, value(depth));
        }
        return Collections.unmodifiableMap(map);
    }

    private Object list(int depth) {
        List<@Nullable Object> list = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            list.add(value(depth));
        }
        return Collections.unmodifiableList(list);
    }

    private Object integer() {
        boolean fits = parser.getStringLength() <= MAX_LONG_LENGTH
                && parser.getNumberType() != JsonParser.NumberType.BIG_INTEGER;
        return fits ? (Object) parser.getLongValue() : parser.getString();
    }

    private Object decimal() {
        double number = parser.getDoubleValue();
        if (stored && Double.isFinite(number)) {
            return number;
        }
        String text = parser.getString();
        return Decimals.fitsDouble(text, number) ? (Object) number : text;
    }

    private int nextDepth(int depth) {
        if (depth >= maxDepth) {
            throw new InvalidInputException("JSON is nested deeper than the limit of " + maxDepth + " levels");
        }
        return depth + 1;
    }

    /** Jackson refuses a lone surrogate in a key if it is escaped, and accepts it if it is not. */
    private static String withSurrogatesUnescaped(String text) {
        if (!text.contains("\\ud") && !text.contains("\\uD")) {
            return text;
        }
        return ESCAPE.matcher(text)
                .replaceAll(escape ->
                        escape.group(1) == null ? "$0" : String.valueOf((char) Integer.parseInt(escape.group(1), 16)));
    }

    /** Jackson's messages end in advice about its own features and a redacted source. */
    private static String withoutParserTerms(String message) {
        return Text.abridge(
                message.replaceFirst(
                        "(?s)(: enable `| \\(consider enabling| \\(not recognized| \\([^(]*\\[Source).*", ""),
                200);
    }

    private static InvalidInputException invalid(@Nullable TokenStreamLocation at, String what) {
        String where = at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
        return new InvalidInputException("invalid JSON" + where + ": " + what);
    }
}
