package dev.mantle.http.server;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of a list that is read newest first.
 *
 * @param next the cursor of the page that follows, if one does
 */
public record CursorPage<T>(List<T> rows, @Nullable String next) {
    private static final int MAX_ROWS = 1_000;

    /** Reads one row more than the request's limit, which shows whether there is a next page. */
    public static <T> CursorPage<T> of(
            ServerExchange exchange, int defaultLimit, IntFunction<List<T>> reader, Function<T, Object> cursor) {
        int limit = exchange.query("limit", text -> QueryFilters.number(text, MAX_ROWS))
                .orElse(defaultLimit);
        List<T> found = reader.apply(limit + 1);
        return found.size() <= limit
                ? new CursorPage<>(found, null)
                : new CursorPage<>(
                        found.subList(0, limit),
                        cursor.apply(found.get(limit - 1)).toString());
    }

    public Map<String, @Nullable Object> toJson(Function<List<T>, Map<String, @Nullable Object>> view) {
        Map<String, @Nullable Object> json = new LinkedHashMap<>(view.apply(rows));
        json.put("next", next);
        return json;
    }
}
