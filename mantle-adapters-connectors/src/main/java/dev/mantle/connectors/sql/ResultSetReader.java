package dev.mantle.connectors.sql;

import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Text;
import dev.mantle.domain.value.Values;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a result, and stops as soon as it is over the output limit. */
final class ResultSetReader {
    /** Room for the output's other fields. */
    private static final int RESERVED_BYTES = 100;

    private final long limit;
    private final ColumnValueParser cells;

    ResultSetReader(long limit, Json json) {
        this.limit = limit;
        this.cells = new ColumnValueParser(json);
    }

    static ActionException tooLarge(long limit) {
        return ActionException.permanent("the result is over the output limit of " + Text.bytes(limit)
                + ", so the transaction was rolled back; ask for fewer rows or columns");
    }

    List<Map<String, @Nullable Object>> read(ResultSet result) throws SQLException {
        List<Column> columns = columns(result.getMetaData());
        List<Map<String, @Nullable Object>> rows = new ArrayList<>();
        long size = RESERVED_BYTES;
        while (result.next()) {
            Map<String, @Nullable Object> row = new LinkedHashMap<>();
            for (Column column : columns) {
                String text = result.getString(column.index());
                row.put(
                        column.name(),
                        column.isArray() ? cells.array(text, column.type()) : cells.value(text, column.type()));
            }
            size += Values.size(row, limit) + 1;
            if (size > limit) {
                throw tooLarge(limit);
            }
            rows.add(row);
        }
        return rows;
    }

    /** A name that is used again, as in a join, gets a number, so that no column is lost. */
    private static List<Column> columns(ResultSetMetaData described) throws SQLException {
        Set<String> labels = new HashSet<>();
        for (int i = 1; i <= described.getColumnCount(); i++) {
            labels.add(described.getColumnLabel(i));
        }
        Map<String, Column> columns = new LinkedHashMap<>();
        for (int i = 1; i <= described.getColumnCount(); i++) {
            String label = described.getColumnLabel(i);
            String name = label;
            for (int n = 2; columns.containsKey(name) || (n > 2 && labels.contains(name)); n++) {
                name = label + "_" + n;
            }
            boolean isArray = described.getColumnType(i) == Types.ARRAY;
            String type = described.getColumnTypeName(i);
            columns.put(name, new Column(i, name, isArray ? type.substring(1) : type, isArray));
        }
        return List.copyOf(columns.values());
    }

    private record Column(int index, String name, String type, boolean isArray) {}
}
