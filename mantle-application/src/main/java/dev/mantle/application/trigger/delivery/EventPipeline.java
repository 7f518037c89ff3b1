package dev.mantle.application.trigger.delivery;

import dev.mantle.application.node.WorkerNode;
import dev.mantle.domain.ConflictException;
import dev.mantle.domain.NotFoundException;
import dev.mantle.domain.definition.DefinitionProvider;
import dev.mantle.domain.definition.Workflow;
import dev.mantle.domain.definition.WorkflowDefinition;
import dev.mantle.domain.store.ExecutionStore;
import dev.mantle.domain.trigger.Delivery;
import dev.mantle.domain.trigger.Event;
import dev.mantle.domain.trigger.EventStatus;
import dev.mantle.domain.trigger.Trigger;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Delivers an event from any source: records it in the history and, if it fires, starts its execution. */
@Singleton
public final class EventPipeline {
    private static final Logger LOG = LoggerFactory.getLogger(EventPipeline.class);

    private final EventScreener screening;
    private final EventWriter writer;
    private final TriggerCache cache;
    private final DefinitionProvider definitions;
    private final WorkerNode worker;
    private final Set<TriggerObserver> observers;
    private final Clock clock;

    @Inject
    EventPipeline(
            EventScreener screening,
            EventWriter writer,
            TriggerCache cache,
            DefinitionProvider definitions,
            WorkerNode worker,
            Set<TriggerObserver> observers,
            Clock clock) {
        this.screening = screening;
        this.writer = writer;
        this.cache = cache;
        this.definitions = definitions;
        this.worker = worker;
        this.observers = observers;
        this.clock = clock;
    }

    /**
     * Returns once the event is committed.
     *
     * @throws ConflictException if the trigger is paused, or the poll has lost it
     * @throws NotFoundException if it has been removed or given other options
     */
    public Delivery deliver(Trigger known, Event event, EventOrigin arrival) {
        long received = System.nanoTime();
        for (Trigger trigger = known; ; trigger = refreshed(trigger, arrival)) {
            WorkflowDefinition definition = definitions.stored(trigger.workflow(), trigger.version());
            if (commit(screening.screen(trigger, definition, event, arrival, now()), definition.workflow())
                    instanceof EventOutcome.Settled settled) {
                notifyObservers(trigger, settled.delivery(), received);
                return settled.delivery();
            }
        }
    }

    void refuse(Trigger trigger, String reason) {
        long received = System.nanoTime();
        if (writer.commit(screening.refusal(trigger, reason, now())) instanceof EventOutcome.Settled settled) {
            observers.forEach(observer -> observer.delivered(
                    trigger, settled.delivery().status(), Duration.ofNanos(System.nanoTime() - received)));
        }
    }

    private EventOutcome commit(ScreenedEvent screened, Workflow workflow) {
        if (screened.execution() == null) {
            return writer.commit(screened);
        }
        return worker.accept(
                screened.execution(),
                workflow,
                execution -> writer.commit(screened.with(execution)),
                settlement -> settlement instanceof EventOutcome.Settled settled
                                && settled.delivery().status() == EventStatus.FIRED
                        ? Optional.of(new ExecutionStore.Created(settled.lease()))
                        : Optional.empty(),
                accepted -> {});
    }

    private Trigger refreshed(Trigger stale, EventOrigin arrival) {
        Trigger trigger = cache.reload().stream()
                .filter(stored -> stored.id().equals(stale.id())
                        && stored.type().equals(stale.type())
                        && stored.options().equals(stale.options()))
                .findFirst()
                .orElseThrow(
                        () -> new NotFoundException("trigger \"" + stale.id() + "\" has just been changed or removed"));
        if (trigger.paused() && !(arrival instanceof EventOrigin.ByHand)) {
            throw new ConflictException("trigger \"" + trigger.id() + "\" is paused; 'mantle triggers resume "
                    + trigger.id() + "' resumes it");
        } else if (arrival instanceof EventOrigin.Polled && trigger.version() == stale.version()) {
            throw new ConflictException("trigger \"" + trigger.id() + "\" is now polled by another node");
        }
        return trigger;
    }

    private void notifyObservers(Trigger trigger, Delivery delivery, long received) {
        Duration took = Duration.ofNanos(System.nanoTime() - received);
        observers.forEach(observer -> observer.delivered(trigger, delivery.status(), took));
        if (delivery.status() == EventStatus.FAILED) {
            LOG.atWarn()
                    .addKeyValue("workflow", trigger.workflow())
                    .addKeyValue("trigger", trigger.id())
                    .addKeyValue("error", delivery.error())
                    .log("trigger event failed");
        }
    }

    private Instant now() {
        return clock.instant().truncatedTo(ChronoUnit.MICROS);
    }
}
