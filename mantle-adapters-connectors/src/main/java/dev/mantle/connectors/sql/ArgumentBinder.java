package dev.mantle.connectors.sql;

import dev.mantle.connectors.bytes.BytesParamDetector;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sends each argument as text of no stated type, which the server reads as the type that it expects there. */
final class ArgumentBinder {
    private static final Set<String> JSON_ARRAYS = Set.of("_json", "_jsonb");

    private static final Pattern BASE64 = Pattern.compile("[A-Za-z0-9+/]++={0,2}");

    private final List<?> values;
    private final Json json;

    private final Consumer<String> warnings;

    ArgumentBinder(List<?> values, Json json, Consumer<String> warnings) {
        this.warnings = warnings;
        this.values = values;
        this.json = json;
    }

    void bind(PreparedStatement statement, List<Integer> numbers) throws SQLException {
        // The server is asked only about a list, which may be meant as an array or as JSON, and about Base64.
        boolean asks = numbers.stream()
                .map(number -> values.get(number - 1))
                .anyMatch(value -> value instanceof List || looksLikeBase64(value));
        ParameterMetaData expected = asks ? statement.getParameterMetaData() : null;
        for (int i = 1; i <= numbers.size(); i++) {
            Object value = values.get(numbers.get(i - 1) - 1);
            if (looksLikeBase64(value) && expected != null && expected.getParameterType(i) == Types.BINARY) {
                warnings.accept("warning: " + base64Warning(numbers.get(i - 1)));
            }
            if (value == null) {
                statement.setNull(i, Types.OTHER);
            } else if (value instanceof List<?> list
                    && expected != null
                    && expected.getParameterType(i) == Types.ARRAY) {
                statement.setObject(
                        i, array(list, !JSON_ARRAYS.contains(expected.getParameterTypeName(i))), Types.OTHER);
            } else {
                statement.setObject(i, Values.text(value, json), Types.OTHER);
            }
        }
    }

    /** For validation: finds the arguments that are bytes, and that the query does not decode. */
    static List<String> warningsOf(Map<String, @Nullable Object> params) {
        List<?> args = params.get("args") instanceof List<?> given ? given : List.of();
        String query = String.valueOf(params.get("query"));
        return IntStream.rangeClosed(1, args.size())
                .filter(number -> BytesParamDetector.givesBytes(args.get(number - 1)))
                .filter(number -> !Pattern.compile("(?i)decode[\\s(]+\\$" + number + "\\b")
                        .matcher(query)
                        .find())
                .mapToObj(ArgumentBinder::base64Warning)
                .toList();
    }

    private static String base64Warning(int number) {
        return "$" + number + " is sent as Base64 text; write decode($" + number
                + ", 'base64') in the query to get the bytes";
    }

    private static boolean looksLikeBase64(@Nullable Object value) {
        return value instanceof String text
                && text.length() % 4 == 0
                && BASE64.matcher(text).matches();
    }

    private String array(List<?> items, boolean listsAreDimensions) {
        StringJoiner literal = new StringJoiner(",", "{", "}");
        for (Object item : items) {
            if (item instanceof List<?> inner && listsAreDimensions) {
                literal.add(array(inner, true));
            } else {
                literal.add(item == null ? "NULL" : quoted(Values.text(item, json)));
            }
        }
        return literal.toString();
    }

    private static String quoted(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }
}
