package dev.mantle.application.view;

import dev.mantle.domain.audit.AuditEvent;
import dev.mantle.domain.execution.ExecutionStats;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.value.Values;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Statistics and audit events as JSON objects. */
public final class HistoryView {
    private HistoryView() {}

    public static Map<String, @Nullable Object> of(ExecutionStats stats) {
        Map<String, Long> counts = new LinkedHashMap<>();
        for (ExecutionStatus status : ExecutionStatus.values()) {
            counts.put(status.toString(), stats.counts().getOrDefault(status, 0L));
        }
        Map<String, @Nullable Object> view = new LinkedHashMap<>();
        view.put("total", counts.values().stream().mapToLong(Long::longValue).sum());
        view.put("counts", counts);
        view.put("success_rate", stats.successRate().orElse(null));
        view.put("mean_ms", millis(stats.mean()));
        view.put("median_ms", millis(stats.median()));
        view.put("p95_ms", millis(stats.p95()));
        return view;
    }

    public static Map<String, @Nullable Object> ofAll(List<AuditEvent> events) {
        return Values.ordered("events", events.stream().map(HistoryView::event).toList());
    }

    private static Map<String, @Nullable Object> event(AuditEvent event) {
        Map<String, @Nullable Object> view = new LinkedHashMap<>();
        view.put("id", event.id());
        view.put("timestamp", event.timestamp().toString());
        view.put("actor", event.actor());
        view.put("action", event.action());
        view.put("resource_type", event.resourceType());
        view.put("resource_id", event.resourceId());
        view.put("before_state", event.beforeState());
        view.put("after_state", event.afterState());
        view.put("metadata", event.metadata());
        view.put("execution_id", Objects.toString(event.executionId(), null));
        return view;
    }

    private static @Nullable Long millis(@Nullable Duration duration) {
        return duration == null ? null : duration.toMillis();
    }
}
