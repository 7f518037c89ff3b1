package dev.mantle.http.console.view;

import dev.mantle.http.server.Exchange;
import dev.mantle.http.server.Queries;
import java.util.List;

/**
 * One page of a list.
 *
 * @param parameter the query's parameter that holds the page's number
 */
public record Slice<T>(List<T> rows, String parameter, int page, int pages, int first, int total) {
    public static <T> Slice<T> of(List<T> all, Exchange exchange, String parameter, int size) {
        int pages = Math.max(1, (all.size() + size - 1) / size);
        int page = Math.min(
                pages,
                exchange.query(parameter, text -> Queries.number(text, Integer.MAX_VALUE))
                        .orElse(1));
        int from = (page - 1) * size;
        return new Slice<>(
                all.subList(from, Math.min(all.size(), from + size)), parameter, page, pages, from + 1, all.size());
    }
}
