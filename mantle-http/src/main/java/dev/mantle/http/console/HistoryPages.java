package dev.mantle.http.console;

import dev.mantle.application.service.HistoryService;
import dev.mantle.application.service.WorkflowService;
import dev.mantle.domain.access.Role;
import dev.mantle.domain.audit.AuditEvent;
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
        List<ExecutionSummary> found = history.list(Parameters.executions(exchange, limit, clock));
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
        List<AuditEvent> found = history.audit(Parameters.audit(exchange, limit, clock));
        pages.render(
                exchange,
                "audit",
                Values.ordered(
                        "rows",
                        found.stream().limit(limit).toList(),
                        "older",
                        found.size() > limit
                                ? Long.toString(found.get(limit - 1).id())
                                : ""));
    }
}
