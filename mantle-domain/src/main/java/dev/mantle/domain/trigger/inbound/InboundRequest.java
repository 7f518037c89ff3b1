package dev.mantle.domain.trigger.inbound;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP request, read whole and within the size limit.
 *
 * @param path decoded, without the query
 * @param headers by lower-case name; repeated ones are joined with commas
 * @param caller the name of the API key, on a route that needs one
 */
@SuppressWarnings("ArrayRecordComponent") // A body may be megabytes, and is read once.
public record InboundRequest(
        String method,
        String path,
        Map<String, List<String>> query,
        Map<String, String> headers,
        byte[] body,
        @Nullable String caller) {

    public Optional<String> header(String name) {
        return Optional.ofNullable(headers.get(name)).filter(value -> !value.isBlank());
    }
}
