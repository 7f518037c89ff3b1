package dev.mantle.http.api;

import dev.mantle.application.service.HistoryService;
import dev.mantle.application.view.ExecutionView;
import dev.mantle.application.view.HistoryView;
import dev.mantle.domain.access.Role;
import dev.mantle.domain.audit.AuditEvent;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.http.server.Endpoint;
import dev.mantle.http.server.Exchange;
import dev.mantle.http.server.Page;
import dev.mantle.http.server.Queries;
import dev.mantle.http.server.Routes;
import jakarta.inject.Inject;
import java.time.Clock;
import java.util.List;

/** Lists and figures. */
final class HistoryRoutes implements Routes {
    private final HistoryService history;
    private final Clock clock;

    @Inject
    HistoryRoutes(HistoryService history, Clock clock) {
        this.history = history;
        this.clock = clock;
    }

    @Override
    public List<Endpoint> endpoints() {
        return List.of(
                Endpoint.get("/api/v1/executions", Role.VIEWER, this::executions),
                Endpoint.get(
                        "/api/v1/stats",
                        Role.VIEWER,
                        exchange -> exchange.reply(HistoryView.of(history.stats(
                                exchange.query("workflow").orElse(null), Queries.since(exchange, clock))))),
                Endpoint.get("/api/v1/audit", Role.VIEWER, this::audit));
    }

    private void executions(Exchange exchange) {
        Page<ExecutionSummary> page = Page.of(
                exchange, 20, limit -> history.list(Queries.executions(exchange, limit, clock)), ExecutionSummary::id);
        exchange.reply(page.toJson(ExecutionView::ofAll));
    }

    private void audit(Exchange exchange) {
        Page<AuditEvent> page =
                Page.of(exchange, 50, limit -> history.audit(Queries.audit(exchange, limit, clock)), AuditEvent::id);
        exchange.reply(page.toJson(HistoryView::ofAll));
    }
}
