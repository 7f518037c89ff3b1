package dev.mantle.http.api;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.NotFoundException;
import dev.mantle.domain.audit.AuditQuery;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionQuery;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.trigger.EventQuery;
import dev.mantle.domain.trigger.EventStatus;
import dev.mantle.domain.trigger.TriggerEvent;
import dev.mantle.domain.value.Durations;
import dev.mantle.domain.value.Text;
import dev.mantle.domain.value.Values;
import dev.mantle.http.server.Exchange;
import java.time.Clock;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads what requests give in their queries and bodies. */
public final class Parameters {
    private static final int MOST_ROWS = 1_000;

    private Parameters() {}

    public static int limit(Exchange exchange, int byDefault) {
        return exchange.query("limit", text -> number(text, MOST_ROWS)).orElse(byDefault);
    }

    /** An age such as {@code 7d}, or a time in RFC 3339. */
    public static @Nullable Instant since(Exchange exchange, Clock clock) {
        return exchange.query("since", text -> {
                    try {
                        // An offset's plus sign that was not encoded has become a space.
                        return OffsetDateTime.parse(text.replace(' ', '+')).toInstant();
                    } catch (DateTimeParseException notATime) {
                        return clock.instant().minus(Durations.parse(text));
                    }
                })
                .orElse(null);
    }

    /** The filters of the list of executions. It asks for one more than the limit, to show whether there is a next page. */
    public static ExecutionQuery executions(Exchange exchange, int limit, Clock clock) {
        return ExecutionQuery.latest(limit + 1)
                .ofWorkflow(exchange.query("workflow").orElse(null))
                .withStatus(exchange.query("status").map(ExecutionStatus::parse).orElse(null))
                .since(since(exchange, clock))
                .before(exchange.query("cursor", ExecutionId::parse).orElse(null));
    }

    /** The same for trigger events. */
    public static EventQuery events(Exchange exchange, int limit) {
        return EventQuery.latest(limit + 1)
                .ofWorkflow(exchange.query("workflow").orElse(null))
                .withStatus(exchange.query("status").map(EventStatus::parse).orElse(null))
                .before(exchange.query("cursor", Parameters::eventCursor).orElse(null));
    }

    /** The same for the audit trail. */
    public static AuditQuery audit(Exchange exchange, int limit, Clock clock) {
        List<String> resource = exchange.query("resource")
                .map(text -> List.of(text.split("/", 2)))
                .orElse(List.of());
        return AuditQuery.latest(limit + 1)
                .withAction(exchange.query("action").orElse(null))
                .byActor(exchange.query("actor").orElse(null))
                .ofResource(resource.isEmpty() ? null : resource.get(0), resource.size() < 2 ? null : resource.get(1))
                .since(since(exchange, clock))
                .before(exchange.query("cursor", Parameters::auditCursor).orElse(null));
    }

    private static UUID eventCursor(String text) {
        try {
            return TriggerEvent.parseId(text);
        } catch (NotFoundException notAnId) {
            throw notACursor(text);
        }
    }

    private static long auditCursor(String text) {
        if (!text.matches("\\d{1,18}")) {
            throw notACursor(text);
        }
        return Long.parseLong(text);
    }

    private static InvalidInputException notACursor(String text) {
        return new InvalidInputException("\"" + Text.abridge(text, 40) + "\" is not what a page gave as its next");
    }

    public static int number(String text, int most) {
        if (!text.matches("\\d{1,9}") || Integer.parseInt(text) < 1 || Integer.parseInt(text) > most) {
            throw new InvalidInputException(
                    "\"" + Text.abridge(text, 40) + "\" is not a whole number from 1 to " + most);
        }
        return Integer.parseInt(text);
    }

    /** A page's rows, which were read with one more to see whether there is a next, and that one's cursor. */
    static <T> Map<String, @Nullable Object> page(
            List<T> rows,
            int limit,
            Function<List<T>, Map<String, @Nullable Object>> view,
            Function<T, Object> cursor) {
        Map<String, @Nullable Object> page =
                new LinkedHashMap<>(view.apply(rows.subList(0, Math.min(limit, rows.size()))));
        page.put("next", rows.size() > limit ? cursor.apply(rows.get(limit - 1)).toString() : null);
        return page;
    }

    static <T> Optional<T> field(Map<String, @Nullable Object> body, String key, Class<T> type, String wanted) {
        Object value = body.get(key);
        if (value != null && !type.isInstance(value)) {
            throw new InvalidInputException(key + " must be " + wanted + ", but is " + Values.typeOf(value));
        }
        return Optional.ofNullable(type.cast(value));
    }

    static Map<String, @Nullable Object> inputs(Map<String, @Nullable Object> body) {
        return field(body, "inputs", Map.class, "an object").map(Values::asMap).orElse(Map.of());
    }
}
