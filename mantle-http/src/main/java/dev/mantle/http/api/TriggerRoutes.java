package dev.mantle.http.api;

import dev.mantle.application.service.TriggerService;
import dev.mantle.application.view.TriggerView;
import dev.mantle.domain.access.Role;
import dev.mantle.domain.trigger.Delivery;
import dev.mantle.domain.trigger.EventStatus;
import dev.mantle.domain.trigger.TriggerEvent;
import dev.mantle.http.server.Endpoint;
import dev.mantle.http.server.Exchange;
import dev.mantle.http.server.Page;
import dev.mantle.http.server.Queries;
import dev.mantle.http.server.Routes;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;

/** Triggers and their history. */
final class TriggerRoutes implements Routes {
    private final TriggerService triggers;

    @Inject
    TriggerRoutes(TriggerService triggers) {
        this.triggers = triggers;
    }

    @Override
    public List<Endpoint> endpoints() {
        return List.of(
                Endpoint.get("/api/v1/triggers", Role.VIEWER, this::list),
                Endpoint.post(
                        "/api/v1/triggers/{id}/pause",
                        Role.OPERATOR,
                        exchange -> exchange.reply(TriggerView.ofTriggers(
                                triggers.as(exchange.actor()).pause(exchange.part("id"))))),
                Endpoint.post(
                        "/api/v1/triggers/{id}/resume",
                        Role.OPERATOR,
                        exchange -> exchange.reply(TriggerView.ofTriggers(
                                triggers.as(exchange.actor()).resume(exchange.part("id"))))),
                Endpoint.get("/api/v1/trigger-events", Role.VIEWER, this::events),
                Endpoint.post("/api/v1/trigger-events/{id}/replay", Role.OPERATOR, this::replay));
    }

    private void list(Exchange exchange) {
        Optional<String> workflow = exchange.query("workflow");
        exchange.reply(TriggerView.ofStatuses(triggers.list().stream()
                .filter(status ->
                        workflow.map(status.trigger().workflow()::equals).orElse(true))
                .toList()));
    }

    private void events(Exchange exchange) {
        Page<TriggerEvent> page =
                Page.of(exchange, 20, limit -> triggers.history(Queries.events(exchange, limit)), TriggerEvent::id);
        exchange.reply(page.toJson(TriggerView::ofEvents));
    }

    private void replay(Exchange exchange) {
        Delivery delivery = triggers.as(exchange.actor()).replay(TriggerEvent.parseId(exchange.part("id")));
        exchange.reply(delivery.status() == EventStatus.FIRED ? 202 : 200, TriggerView.of(delivery));
    }
}
