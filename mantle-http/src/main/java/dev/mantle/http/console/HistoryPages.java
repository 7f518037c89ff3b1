package dev.mantle.http.console;

import dev.mantle.application.service.HistoryService;
import dev.mantle.application.service.WorkflowService;
import dev.mantle.domain.access.Role;
import dev.mantle.domain.audit.AuditEvent;
import dev.mantle.domain.audit.AuditQuery;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionQuery;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.value.Values;
import dev.mantle.domain.workflow.WorkflowVersion;
import dev.mantle.http.api.Parameters;
import dev.mantle.http.server.Endpoint;
import dev.mantle.http.server.Exchange;
import dev.mantle.http.server.Routes;
import jakarta.inject.Inject;
import java.time.Clock;
import java.util.List;

/** The list of executions, and the audit trail. */
final class HistoryPages implements Routes {
    private final HistoryService history;
    private final WorkflowService workflows;
    private final Clock clock;
    private final Pages pages;

    @Inject
    HistoryPages(HistoryService history, WorkflowService workflows, Clock clock, Pages pages) {
        this.history = history;
        this.workflows = workflows;
        this.clock = clock;
        this.pages = pages;
    }

    @Override
    public List<Endpoint> endpoints() {
        return List.of(
                Endpoint.get("/executions", Role.VIEWER, this::executions).asPage(),
                Endpoint.get("/audit", Role.VIEWER, this::audit).asPage());
    }

    private void executions(Exchange exchange) {
        int limit = Parameters.limit(exchange, 25);
        List<ExecutionSummary> found = history.list(ExecutionQuery.latest(limit + 1)
                .ofWorkflow(exchange.query("workflow").orElse(null))
                .withStatus(exchange.query("status").map(ExecutionStatus::parse).orElse(null))
                .since(Parameters.since(exchange, clock))
                .before(exchange.query("cursor", ExecutionId::parse).orElse(null)));
        pages.render(
                exchange,
                "executions",
                Values.ordered(
                        "rows", found.stream().limit(limit).toList(),
                        "older",
                                found.size() > limit ? found.get(limit - 1).id().toString() : "",
                        "names",
                                workflows.list().stream()
                                        .map(WorkflowVersion::name)
                                        .toList()));
    }

    private void audit(Exchange exchange) {
        int limit = Parameters.limit(exchange, 50);
        List<String> resource = exchange.query("resource")
                .map(text -> List.of(text.split("/", 2)))
                .orElse(List.of());
        List<AuditEvent> found = history.audit(AuditQuery.latest(limit + 1)
                .withAction(exchange.query("action").orElse(null))
                .byActor(exchange.query("actor").orElse(null))
                .ofResource(resource.isEmpty() ? null : resource.get(0), resource.size() < 2 ? null : resource.get(1))
                .since(Parameters.since(exchange, clock)));
        pages.render(
                exchange,
                "audit",
                Values.ordered("rows", found.stream().limit(limit).toList(), "more", found.size() > limit));
    }
}
