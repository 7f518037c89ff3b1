package dev.mantle.postgres.store;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The rows that a statement takes, as one {@linkplain SqlArguments#column array} for each column.
 *
 * @param prefix with an underscore and a column's name, the name of its parameter
 * @param columns each as {@code name type}
 */
record BatchRows(String prefix, List<String> columns) {
    /** Stands for any number of rows. */
    static final int ANY = -1;

    private static final int MAX_INLINE_ROWS = 2;

    /** What to {@link #select} for this many rows. Each answer is a statement of its own for the server to plan and keep. */
    static int shape(int count) {
        return count >= 1 && count <= MAX_INLINE_ROWS ? count : ANY;
    }

    /**
     * A subquery. A few rows are spelled out, which the server sets up far more quickly than arrays. Arrays are unnested
     * in the select list, since {@code from} would first copy each to a table.
     */
    String select(int shape) {
        return shape == ANY
                ? "(" + row(column -> "unnest(:%s::%s[])".formatted(column.parameter(), column.type())) + ")"
                : IntStream.range(0, shape)
                        .mapToObj(index ->
                                row(column -> ":%s[%d]::%s".formatted(column.parameter(), index, column.type())))
                        .collect(Collectors.joining(" union all ", "(", ")"));
    }

    private String row(Function<Column, String> value) {
        return columns.stream()
                .map(column -> column.split(" ", 2))
                .map(column -> value.apply(new Column(prefix + "_" + column[0], column[1])) + " as " + column[0])
                .collect(Collectors.joining(", ", "select ", ""));
    }

    private record Column(String parameter, String type) {}
}
