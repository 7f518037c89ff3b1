package dev.mantle.http.console;

import dev.mantle.application.service.TriggerService;
import dev.mantle.application.service.WorkflowService;
import dev.mantle.domain.access.Role;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.trigger.TriggerEvent;
import dev.mantle.domain.value.Values;
import dev.mantle.http.console.view.Links;
import dev.mantle.http.server.Endpoint;
import dev.mantle.http.server.Exchange;
import dev.mantle.http.server.Page;
import dev.mantle.http.server.Queries;
import dev.mantle.http.server.Routes;
import jakarta.inject.Inject;
import java.io.IOException;
import java.util.List;
import java.util.function.BiConsumer;

/** Triggers, and the events that came to them. */
final class TriggerPages implements Routes {
    private final TriggerService triggers;
    private final WorkflowService workflows;
    private final Pages pages;

    @Inject
    TriggerPages(TriggerService triggers, WorkflowService workflows, Pages pages) {
        this.triggers = triggers;
        this.workflows = workflows;
        this.pages = pages;
    }

    @Override
    public List<Endpoint> endpoints() {
        return List.of(
                Endpoint.get(
                                "/triggers",
                                Role.VIEWER,
                                exchange ->
                                        pages.render(exchange, "triggers", Values.ordered("triggers", triggers.list())))
                        .asPage(),
                Endpoint.post("/triggers/{id}/pause", Role.OPERATOR, exchange -> steer(exchange, TriggerService::pause))
                        .asPage(),
                Endpoint.post(
                                "/triggers/{id}/resume",
                                Role.OPERATOR,
                                exchange -> steer(exchange, TriggerService::resume))
                        .asPage(),
                Endpoint.get("/events", Role.VIEWER, this::events).asPage(),
                Endpoint.get("/events/{id}/data", Role.VIEWER, this::download).asPage(),
                Endpoint.post("/events/{id}/replay", Role.OPERATOR, this::replay)
                        .asPage());
    }

    private void steer(Exchange exchange, BiConsumer<TriggerService, String> change) throws IOException {
        String next = Form.of(exchange).next("/triggers");
        change.accept(triggers.as(exchange.actor()), exchange.part("id"));
        pages.redirect(exchange, next);
    }

    private void events(Exchange exchange) {
        ExecutionId execution = exchange.query("execution", ExecutionId::parse).orElse(null);
        Page<TriggerEvent> page = Page.of(
                exchange,
                25,
                limit -> triggers.history(Queries.events(exchange, limit).ofExecution(execution)),
                TriggerEvent::id);
        pages.render(exchange, "events", Values.ordered("page", page, "workflows", workflows.list()));
    }

    private void download(Exchange exchange) {
        TriggerEvent event = triggers.event(TriggerEvent.parseId(exchange.part("id")));
        pages.download(
                exchange, event.id().toString(), Values.ordered("payload", event.payload(), "inputs", event.inputs()));
    }

    /** A replay that starts nothing is the newest line of the history, which says why. */
    private void replay(Exchange exchange) {
        ExecutionId started = triggers.as(exchange.actor())
                .replay(TriggerEvent.parseId(exchange.part("id")))
                .execution();
        pages.redirect(exchange, started == null ? "/events" : Links.execution(started));
    }
}
