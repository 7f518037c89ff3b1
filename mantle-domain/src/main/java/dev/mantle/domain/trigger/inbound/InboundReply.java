package dev.mantle.domain.trigger.inbound;

import dev.mantle.domain.trigger.Delivery;
import dev.mantle.domain.value.Values;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a request.
 *
 * @param body values, sent as a JSON object
 */
public record InboundReply(int status, Map<String, String> headers, Map<String, @Nullable Object> body) {
    public static InboundReply of(int status, Map<String, @Nullable Object> body) {
        return new InboundReply(status, Map.of(), body);
    }

    public static InboundReply error(int status, String message) {
        return of(status, Values.ordered("error", message));
    }

    /** A 429 for an event that was refused. */
    public static InboundReply refused(Delivery delivery) {
        long seconds = Math.max(1, delivery.retryAfter().plusMillis(999).toSeconds());
        return new InboundReply(
                429, Map.of("Retry-After", Long.toString(seconds)), Values.ordered("error", delivery.error()));
    }
}
