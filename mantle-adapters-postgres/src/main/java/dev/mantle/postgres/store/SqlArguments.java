package dev.mantle.postgres.store;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** The values of a statement's parameters. A collection becomes an array, for the statement to cast and unnest. */
final class SqlArguments {
    private final Map<String, @Nullable Object> values = new HashMap<>();

    static SqlArguments of(String name, @Nullable Object value) {
        return new SqlArguments().and(name, value);
    }

    SqlArguments and(String name, @Nullable Object value) {
        values.put(name, value);
        return this;
    }

    /** Adds an array with one element for each row. */
    <T> SqlArguments column(String name, Collection<T> rows, Column<T> column) {
        List<@Nullable Object> elements = new ArrayList<>(rows.size());
        for (T row : rows) {
            elements.add(column.of(row));
        }
        return and(name, elements);
    }

    /** The same for integers, which then need no parsing. */
    <T> SqlArguments integers(String name, Collection<T> rows, ToIntFunction<T> column) {
        int[] elements = new int[rows.size()];
        int index = 0;
        for (T row : rows) {
            elements[index++] = column.applyAsInt(row);
        }
        return and(name, elements);
    }

    @Nullable
    Object get(NamedSql.Parameter parameter) {
        Object value = values.get(parameter.name());
        if (value == null && !values.containsKey(parameter.name())) {
            throw new IllegalArgumentException("no value for the parameter " + parameter.name());
        } else if (parameter.index() < 0) {
            return value;
        } else if (value instanceof int[] integers) {
            return integers[parameter.index()];
        }
        // As text, like the array, so that a null does not change the parameter's type.
        Object element = ((List<?>) requireNonNull(value)).get(parameter.index());
        return element == null ? null : ParameterBinding.text(element);
    }

    interface Column<T> {
        @Nullable
        Object of(T row);
    }
}
