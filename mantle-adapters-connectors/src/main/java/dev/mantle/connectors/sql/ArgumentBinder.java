package dev.mantle.connectors.sql;

import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;

/** Sends each argument as text of no stated type, which the server reads as the type that it expects there. */
final class ArgumentBinder {
    private static final Set<String> JSON_ARRAYS = Set.of("_json", "_jsonb");

    private final List<?> values;
    private final Json json;

    ArgumentBinder(List<?> values, Json json) {
        this.values = values;
        this.json = json;
    }

    void bind(PreparedStatement statement, List<Integer> numbers) throws SQLException {
        // Only a list needs the server to be asked: it may be meant as an array or as JSON.
        boolean anyList = numbers.stream().anyMatch(number -> values.get(number - 1) instanceof List);
        ParameterMetaData expected = anyList ? statement.getParameterMetaData() : null;
        for (int i = 1; i <= numbers.size(); i++) {
            Object value = values.get(numbers.get(i - 1) - 1);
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
