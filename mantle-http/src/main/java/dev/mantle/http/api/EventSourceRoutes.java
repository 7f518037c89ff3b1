package dev.mantle.http.api;

import static java.util.Objects.requireNonNullElse;

import dev.mantle.application.trigger.delivery.InboundEndpoints;
import dev.mantle.domain.access.Role;
import dev.mantle.domain.trigger.inbound.InboundReply;
import dev.mantle.domain.trigger.inbound.InboundRequest;
import dev.mantle.domain.trigger.inbound.InboundRoute;
import dev.mantle.domain.trigger.inbound.UrlEncodedForm;
import dev.mantle.http.server.AuthenticatedCaller;
import dev.mantle.http.server.HttpEndpoint;
import dev.mantle.http.server.RouteGroup;
import io.javalin.http.Context;
import jakarta.inject.Inject;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Mounts the routes of the event sources that take requests. */
final class EventSourceRoutes implements RouteGroup {
    private final InboundEndpoints sources;

    @Inject
    EventSourceRoutes(InboundEndpoints sources) {
        this.sources = sources;
    }

    @Override
    public List<HttpEndpoint> endpoints() {
        return sources.all().entrySet().stream()
                .map(source -> mount(source.getKey(), source.getValue()))
                .toList();
    }

    private static HttpEndpoint mount(InboundRoute route, Function<InboundRequest, InboundReply> source) {
        return new HttpEndpoint(route.method(), route.path(), route.browserKey() ? Role.BROWSER : null, exchange -> {
            Context context = exchange.context();
            Map<String, String> headers = new HashMap<>();
            for (String name : Collections.list(context.req().getHeaderNames())) {
                headers.put(
                        name.toLowerCase(Locale.ROOT),
                        String.join(", ", Collections.list(context.req().getHeaders(name))));
            }
            InboundReply reply = source.apply(new InboundRequest(
                    route.method(),
                    URI.create(context.path()).getPath(),
                    UrlEncodedForm.read(
                            requireNonNullElse(context.queryString(), "").getBytes(StandardCharsets.UTF_8),
                            Optional.empty()),
                    headers,
                    exchange.body(),
                    exchange.caller().map(AuthenticatedCaller::name).orElse(null)));
            reply.headers().forEach(context::header);
            exchange.reply(reply.status(), reply.body());
        });
    }
}
