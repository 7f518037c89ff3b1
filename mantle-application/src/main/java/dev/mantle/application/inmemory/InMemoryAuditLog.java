package dev.mantle.application.inmemory;

import static java.util.Objects.requireNonNull;

import dev.mantle.domain.audit.AuditEvent;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.execution.StepStatus;
import dev.mantle.domain.journal.JournalEntry;
import dev.mantle.domain.store.Signal;
import dev.mantle.domain.value.Values;
import dev.mantle.domain.workflow.WorkflowVersion;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds the audit events, and keeps them in the order of writing. */
final class InMemoryAuditLog {
    static final String ENGINE = "engine";
    static final String EXECUTION = "workflow_execution";

    final List<AuditEvent> events = new ArrayList<>();
    private long lastId;

    void applied(@Nullable WorkflowVersion before, WorkflowVersion after, String actor) {
        events.add(new AuditEvent(
                ++lastId,
                after.appliedAt(),
                actor,
                "workflow.applied",
                "workflow_definition",
                after.name(),
                before == null ? null : state(before),
                state(after),
                null,
                null));
    }

    void created(ExecutionSummary execution, String actor) {
        Integer version = execution.version();
        ExecutionId resumed = execution.resumedFrom();
        Map<String, @Nullable Object> metadata = Values.ordered(
                "workflow", execution.workflow(),
                "version", version == null ? null : (Object) version.longValue(),
                "resumed_from", resumed == null ? null : resumed.toString());
        events.add(new AuditEvent(
                ++lastId,
                execution.createdAt(),
                actor,
                resumed == null ? "workflow.executed" : "execution.resumed",
                EXECUTION,
                execution.id().toString(),
                null,
                status(execution.status()),
                metadata,
                execution.id()));
    }

    void changed(ExecutionRow row, ExecutionStatus before, String action, String actor, Instant at) {
        events.add(new AuditEvent(
                ++lastId,
                at,
                actor,
                action,
                EXECUTION,
                row.id().toString(),
                status(before),
                status(row.status()),
                null,
                row.id()));
    }

    void signalled(Signal signal, String action) {
        events.add(new AuditEvent(
                ++lastId,
                signal.at(),
                signal.actor(),
                action,
                EXECUTION,
                signal.execution().toString(),
                null,
                null,
                signal.data(),
                signal.execution()));
    }

    void step(ExecutionId execution, JournalEntry entry) {
        String action = entry.kind().auditAction();
        if (action == null) {
            return;
        }
        boolean first = entry.kind() == JournalEntry.Kind.SKIPPED
                || (entry.kind() == JournalEntry.Kind.STARTED && entry.attempt() <= 1);
        events.add(new AuditEvent(
                ++lastId,
                entry.at(),
                ENGINE,
                action,
                "step_execution",
                entry.path().name(),
                status(first ? StepStatus.PENDING : StepStatus.RUNNING),
                status(requireNonNull(entry.kind().status())),
                Values.ordered("path", entry.path().value(), "attempt", (long) entry.attempt()),
                execution));
    }

    void addWithMetadata(
            String action,
            String type,
            String id,
            @Nullable Map<String, @Nullable Object> metadata,
            String actor,
            Instant at) {
        events.add(new AuditEvent(++lastId, at, actor, action, type, id, null, null, metadata, null));
    }

    void trigger(String action, String id, String actor, Instant at) {
        add(action, "trigger", id, actor, at);
    }

    void add(String action, String type, String id, String actor, Instant at) {
        events.add(new AuditEvent(++lastId, at, actor, action, type, id, null, null, null, null));
    }

    void cleaned(String action, String table, int count, String actor, Instant at) {
        if (count > 0) {
            events.add(new AuditEvent(
                    ++lastId,
                    at,
                    actor,
                    action,
                    "cleanup",
                    table,
                    null,
                    null,
                    Values.ordered("removed", (long) count),
                    null));
        }
    }

    private static Map<String, @Nullable Object> state(WorkflowVersion version) {
        return Values.ordered("version", (long) version.version(), "hash", version.hash());
    }

    private static Map<String, @Nullable Object> status(Enum<?> status) {
        return Values.ordered("status", status.toString());
    }
}
