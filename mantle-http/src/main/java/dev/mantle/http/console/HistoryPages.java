package dev.mantle.http.console;

import dev.mantle.application.service.HistoryService;
import dev.mantle.application.service.WorkflowService;
import dev.mantle.domain.access.Role;
import dev.mantle.domain.audit.AuditEvent;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.value.Values;
import dev.mantle.http.server.Endpoint;
import dev.mantle.http.server.Exchange;
import dev.mantle.http.server.Page;
import dev.mantle.http.server.Queries;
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
        Page<ExecutionSummary> page = Page.of(
                exchange, 25, limit -> history.list(Queries.executions(exchange, limit, clock)), ExecutionSummary::id);
        pages.render(exchange, "executions", Values.ordered("page", page, "workflows", workflows.list()));
    }

    private void audit(Exchange exchange) {
        Page<AuditEvent> page =
                Page.of(exchange, 50, limit -> history.audit(Queries.audit(exchange, limit, clock)), AuditEvent::id);
        pages.render(exchange, "audit", Values.ordered("page", page));
    }
}
