package dev.mantle.postgres.store;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A statement with {@code :named} parameters, rendered for JDBC once. */
record Sql(String text, List<String> parameters) {
    private static final Pattern PARAMETER = Pattern.compile("(?<!:):([a-z]\\w*)");

    static Sql of(String named) {
        List<String> parameters = new ArrayList<>();
        String text = PARAMETER.matcher(named).replaceAll(parameter -> {
            parameters.add(parameter.group(1));
            return "?";
        });
        return new Sql(text, List.copyOf(parameters));
    }

    /**
     * Selects rows from arrays of equal length, each given as {@code name type}; {@code prefix} and the name make up its
     * parameter. In a select list, unlike in {@code from}, {@code unnest} does not first copy each array to a table.
     */
    static String rows(String prefix, String... columns) {
        return Stream.of(columns)
                .map(column -> column.split(" "))
                .map(column -> "unnest(:%s_%s::%s[]) as %2$s".formatted(prefix, column[0], column[1]))
                .collect(Collectors.joining(", ", "(select ", ")"));
    }

    Bound with(Arguments arguments) {
        return new Bound(
                text, parameters.stream().<@Nullable Object>map(arguments::get).toList());
    }

    /** A statement with its values. */
    record Bound(String text, List<@Nullable Object> values) {}
}
