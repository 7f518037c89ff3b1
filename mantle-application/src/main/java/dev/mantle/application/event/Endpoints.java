package dev.mantle.application.event;

import static java.util.Objects.requireNonNullElse;

import dev.mantle.application.service.ExecutionService;
import dev.mantle.application.source.SourceRegistry;
import dev.mantle.domain.MantleException;
import dev.mantle.domain.NotFoundException;
import dev.mantle.domain.action.Credential;
import dev.mantle.domain.credential.Credentials;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.inbound.Reception;
import dev.mantle.domain.inbound.Reply;
import dev.mantle.domain.inbound.Request;
import dev.mantle.domain.inbound.RequestSource;
import dev.mantle.domain.inbound.Route;
import dev.mantle.domain.trigger.Delivery;
import dev.mantle.domain.trigger.Event;
import dev.mantle.domain.trigger.Trigger;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;

/** The routes of the sources that take requests, for a web server to mount. */
@Singleton
public final class Endpoints {
    private final SourceRegistry sources;
    private final TriggerCache cache;
    private final EventPath path;
    private final Credentials credentials;
    private final ExecutionService executions;

    @Inject
    Endpoints(
            SourceRegistry sources,
            TriggerCache cache,
            EventPath path,
            Credentials credentials,
            ExecutionService executions) {
        this.sources = sources;
        this.cache = cache;
        this.path = path;
        this.credentials = credentials;
        this.executions = executions;
    }

    /** Each route with what answers it. That may throw any {@link MantleException}, which the server turns into a status. */
    public Map<Route, Function<Request, Reply>> all() {
        Map<Route, Function<Request, Reply>> all = new LinkedHashMap<>();
        sources.ofKind(RequestSource.class)
                .forEach((type, source) ->
                        source.routes().forEach(route -> all.put(route, request -> answer(type, source, request))));
        return all;
    }

    private Reply answer(String type, RequestSource source, Request request) {
        Reception reception = new Desk(type, requireNonNullElse(request.caller(), Arrival.SCHEDULER));
        try {
            return source.receive(request, reception);
        } catch (NotFoundException changedMeanwhile) {
            // The triggers have been read anew, and the request may be for one as it is now.
            return source.receive(request, reception);
        }
    }

    private final class Desk implements Reception {
        private final String type;
        private final String actor;

        Desk(String type, String actor) {
            this.type = type;
            this.actor = actor;
        }

        @Override
        public List<Trigger> triggers() {
            return cache.current().stream()
                    .filter(trigger -> trigger.type().equals(type))
                    .toList();
        }

        @Override
        public List<Trigger> matching(Predicate<Trigger> wanted) {
            return cache.matching(trigger -> trigger.type().equals(type) && wanted.test(trigger));
        }

        @Override
        public Delivery deliver(Trigger trigger, Event event) {
            return path.deliver(trigger, event, new Arrival.Pushed(actor));
        }

        @Override
        public void refuse(Trigger trigger, String reason) {
            path.refuse(trigger, reason);
        }

        @Override
        public Credential credential(String name) {
            return credentials.resolve(name);
        }

        @Override
        public Execution await(ExecutionId id, Duration time) {
            return executions.await(id, time);
        }
    }
}
