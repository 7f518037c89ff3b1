package dev.mantle.triggers.testing;

import com.google.inject.Injector;
import com.google.inject.Module;
import com.google.inject.Provider;
import dev.mantle.application.Mantle;
import dev.mantle.application.MantleBuilder;
import dev.mantle.application.inmemory.InMemoryDatabase;
import dev.mantle.application.inmemory.InMemoryModule;
import dev.mantle.application.trigger.delivery.InboundEndpoints;
import dev.mantle.application.trigger.delivery.PollScheduler;
import dev.mantle.application.wiring.GuiceModuleAdapter;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionQuery;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.trigger.EventQuery;
import dev.mantle.domain.trigger.TriggerEvent;
import dev.mantle.domain.trigger.inbound.InboundReply;
import dev.mantle.domain.trigger.inbound.InboundRequest;
import dev.mantle.triggers.TriggersModule;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Engines with the built-in sources, on one in-memory database and a clock that stands still until it is set. */
public final class TestCluster implements AutoCloseable {
    private final AtomicReference<Instant> now = new AtomicReference<>(Instant.parse("2027-01-04T08:00:30Z"));
    private final InMemoryDatabase database = new InMemoryDatabase(Clock.systemUTC());
    private final Map<Mantle, Provider<Injector>> nodes = new LinkedHashMap<>();

    public Mantle start() {
        return start(builder -> builder);
    }

    public Mantle start(UnaryOperator<MantleBuilder> setUp) {
        return start(new InMemoryModule(database), setUp);
    }

    public Mantle start(CrashInjector crash, UnaryOperator<MantleBuilder> setUp) {
        return start(crash.over(database), setUp);
    }

    private Mantle start(Module stores, UnaryOperator<MantleBuilder> setUp) {
        AtomicReference<Provider<Injector>> injector = new AtomicReference<>();
        Mantle node = setUp.apply(Mantle.builder()
                        .with(new GuiceModuleAdapter(stores))
                        .with(new TriggersModule())
                        .with(new GuiceModuleAdapter(binder -> injector.set(binder.getProvider(Injector.class))))
                        .clock(((InstantSource) now::get).withZone(ZoneOffset.UTC))
                        .environment(Map.of())
                        .shutdownGrace(Duration.ZERO))
                .start();
        nodes.put(node, injector.get());
        return node;
    }

    public void setTime(String time) {
        now.set(Instant.parse(time));
        nodes.values()
                .forEach(injector ->
                        injector.get().getInstance(PollScheduler.class).wakeUp());
    }

    /** What answers the node's route. */
    public Function<InboundRequest, InboundReply> endpoint(Mantle node, String path) {
        return nodes.get(node).get().getInstance(InboundEndpoints.class).all().entrySet().stream()
                .filter(route -> route.getKey().path().equals(path))
                .findFirst()
                .orElseThrow()
                .getValue();
    }

    /** Oldest first. */
    public List<TriggerEvent> events() {
        List<TriggerEvent> events = new ArrayList<>(database.events().list(EventQuery.latest(10_000)));
        Collections.reverse(events);
        return events;
    }

    public List<ExecutionSummary> executions() {
        return database.executions().list(ExecutionQuery.latest(10_000));
    }

    public List<ExecutionId> endingsWaitingFor(String trigger) {
        return database.endings().waitingFor(trigger, 10);
    }

    /** When the only trigger is next polled. */
    public Instant dueAt() {
        return database.triggers().statuses().get(0).nextRun();
    }

    @Override
    public void close() {
        nodes.keySet().forEach(Mantle::close);
    }
}
