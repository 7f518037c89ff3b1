package dev.mantle.cli.release1;

import static java.util.stream.Collectors.joining;

import dev.mantle.application.Mantle;
import dev.mantle.domain.audit.AuditEvent;
import dev.mantle.domain.audit.AuditQuery;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionQuery;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.execution.StepExecution;
import dev.mantle.domain.trigger.EventQuery;
import dev.mantle.domain.trigger.Trigger;
import dev.mantle.domain.trigger.TriggerEvent;
import dev.mantle.domain.trigger.TriggerStatus;
import dev.mantle.domain.workflow.WorkflowVersion;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Everything that release 1's services can show of a database, with one line for each thing. */
final class HistoryListing {
    private static final int ALL = 1000;

    private final Mantle mantle;
    private final List<String> lines = new ArrayList<>();

    private HistoryListing(Mantle mantle) {
        this.mantle = mantle;
    }

    static List<String> of(Mantle mantle) {
        HistoryListing listing = new HistoryListing(mantle);
        listing.addWorkflows();
        mantle.history().list(ExecutionQuery.latest(ALL)).forEach(listing::addExecution);
        listing.addTriggers();
        listing.addAccess();
        listing.addAuditTrail();
        return listing.lines;
    }

    static String line(String kind, Object... values) {
        return kind + " " + Arrays.stream(values).map(HistoryListing::text).collect(joining(" "));
    }

    /** Keeps the order of a map's keys, and tells 1 from 1.0 and from "1". */
    private static String text(Object value) {
        if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(entry -> entry.getKey() + "=" + text(entry.getValue()))
                    .collect(joining(", ", "{", "}"));
        }
        if (value instanceof List<?> list) {
            return list.stream().map(HistoryListing::text).collect(joining(", ", "[", "]"));
        }
        return value instanceof String string
                ? "'" + string.replace("\n", "\\n").replace("\0", "\\0") + "'"
                : String.valueOf(value);
    }

    private void add(String kind, Object... values) {
        lines.add(line(kind, values));
    }

    private void addWorkflows() {
        for (WorkflowVersion latest : mantle.workflows().list()) {
            for (WorkflowVersion each : mantle.workflows().versions(latest.name())) {
                add("workflow", each.name(), each.version(), each.hash(), each.appliedAt(), each.text(), each.files());
            }
        }
    }

    private void addExecution(ExecutionSummary summary) {
        Execution execution = mantle.executions().get(summary.id());
        add("execution", summary.id(), summary.workflow(), summary.version(), summary.status(), summary.error());
        add("  times", summary.createdAt(), summary.startedAt(), summary.completedAt());
        add("  origin", summary.trigger(), summary.parent(), summary.resumedFrom());
        add("  values", execution.inputs(), execution.outputs());
        mantle.history().children(summary.id()).forEach(child -> add("  child", child.id()));
        if (!summary.status().isFinished()) {
            mantle.executions()
                    .approvals(summary.id())
                    .forEach(each -> add("  approval", each.execution(), each.path(), each.description()));
        }
        for (StepExecution step : execution.steps()) {
            add("  step", step.path(), step.name(), step.status(), step.attempts(), step.error(), step.waitingFor());
            add("    details", step.startedAt(), step.completedAt(), step.params(), step.output());
            step.failedAttempts().forEach(each -> add("    failed attempt", each.number(), each.at(), each.error()));
        }
    }

    private void addTriggers() {
        for (TriggerStatus status : mantle.triggers().list()) {
            Trigger each = status.trigger();
            add("trigger", each.id(), each.type(), each.version(), each.paused(), each.activeSince(), each.options());
            add(
                    "  state",
                    status.nextRun(),
                    status.lastError(),
                    status.lastEvent() == null ? null : status.lastEvent().id());
        }
        for (TriggerEvent each : mantle.triggers().history(EventQuery.latest(ALL))) {
            add("event", each.id(), each.trigger(), each.status(), each.execution(), each.receivedAt(), each.count());
            TriggerEvent whole = mantle.triggers().event(each.id());
            add("  values", whole.payload(), whole.inputs(), whole.error());
        }
    }

    private void addAccess() {
        mantle.keys()
                .list()
                .forEach(key -> add("key", key.name(), key.role(), key.createdAt(), key.expiresAt(), key.revokedAt()));
        mantle.credentials().list().forEach(each -> add("credential", each.name(), each.type(), each.createdAt()));
    }

    private void addAuditTrail() {
        for (AuditEvent each : mantle.history().audit(AuditQuery.latest(ALL))) {
            add(
                    "audit",
                    each.id(),
                    each.timestamp(),
                    each.actor(),
                    each.action(),
                    each.resourceType() + "/" + each.resourceId(),
                    each.executionId(),
                    each.beforeState(),
                    each.afterState(),
                    each.metadata());
        }
    }
}
