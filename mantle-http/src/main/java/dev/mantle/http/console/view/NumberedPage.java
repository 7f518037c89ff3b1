package dev.mantle.http.console.view;

import dev.mantle.http.server.QueryFilters;
import dev.mantle.http.server.ServerExchange;
import java.util.List;

/**
 * One page of a list.
 *
 * @param parameter the query's parameter that holds the page's number
 */
public record NumberedPage<T>(List<T> rows, String parameter, int page, int pages, int first, int total) {
    public static <T> NumberedPage<T> of(List<T> all, ServerExchange exchange, String parameter, int size) {
        int pages = Math.max(1, (all.size() + size - 1) / size);
        int page = Math.min(
                pages,
                exchange.query(parameter, text -> QueryFilters.number(text, Integer.MAX_VALUE))
                        .orElse(1));
        int from = (page - 1) * size;
        return new NumberedPage<>(
                all.subList(from, Math.min(all.size(), from + size)), parameter, page, pages, from + 1, all.size());
    }
}
