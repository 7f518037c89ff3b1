package dev.mantle.postgres.store;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A statement with {@code :named} parameters, rendered for JDBC once. {@code :named[0]} is an array's element. It never
 * gives a table's {@code *}: once prepared, it would fail when a later release adds a column.
 */
record NamedSql(String text, List<Parameter> parameters) {
    private static final Pattern PARAMETER = Pattern.compile("(?<!:):([a-z]\\w*)(?:\\[(\\d)])?");

    static NamedSql of(String named) {
        List<Parameter> parameters = new ArrayList<>();
        String text = PARAMETER.matcher(named).replaceAll(parameter -> {
            String index = parameter.group(2);
            parameters.add(new Parameter(parameter.group(1), index == null ? -1 : Integer.parseInt(index)));
            return "?";
        });
        return new NamedSql(text, List.copyOf(parameters));
    }

    Bound with(SqlArguments arguments) {
        return new Bound(
                text, parameters.stream().<@Nullable Object>map(arguments::get).toList());
    }

    /** @param index of an element, or -1 for the whole value */
    record Parameter(String name, int index) {}

    /** A statement with its values. */
    record Bound(String text, List<@Nullable Object> values) {}
}
