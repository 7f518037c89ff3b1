package dev.mantle.application.interpreter;

import dev.mantle.domain.context.IdempotencyKeys;
import dev.mantle.domain.definition.Workflow;
import dev.mantle.domain.expression.Evaluable;
import dev.mantle.domain.expression.Expression;
import dev.mantle.domain.expression.Scope;
import dev.mantle.domain.journal.JournalState;
import dev.mantle.domain.journal.StepPath;
import dev.mantle.domain.store.Lease;
import dev.mantle.domain.store.StoredExecution;
import dev.mantle.domain.value.Values;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The state of one execution while this node walks it. All of it is touched only in the execution's turn. */
final class Run {
    private final Services services;
    private final Workflow workflow;
    private final StoredExecution execution;
    private final JournalState journal;
    private final Owner owner;
    private final Scheduler scheduler;
    private final Recorder recorder;
    private final Inbox inbox = new Inbox();
    private final Waits waits = new Waits(this);
    private final StepExecutor steps = new StepExecutor(this);
    private final Stop node = Stop.never();
    private Stop whole = node;
    private Stop body = node;
    private boolean halted;

    Run(
            Services services,
            Workflow workflow,
            StoredExecution execution,
            JournalState journal,
            Lease lease,
            Owner owner) {
        this.services = services;
        this.workflow = workflow;
        this.execution = execution;
        this.journal = journal;
        this.owner = owner;
        this.scheduler = new Scheduler(services.threads(), services.clock(), services.pace(), journal);
        this.recorder = new Recorder(this, lease, owner, services.observers());
    }

    Services services() {
        return services;
    }

    Workflow workflow() {
        return workflow;
    }

    StoredExecution execution() {
        return execution;
    }

    JournalState journal() {
        return journal;
    }

    Owner owner() {
        return owner;
    }

    Scheduler scheduler() {
        return scheduler;
    }

    Recorder recorder() {
        return recorder;
    }

    Inbox inbox() {
        return inbox;
    }

    Waits waits() {
        return waits;
    }

    StepExecutor steps() {
        return steps;
    }

    /** To the microsecond, as it is stored. */
    Instant now() {
        return services.clock().instant().truncatedTo(ChronoUnit.MICROS);
    }

    /** Begins the workflow's steps or one of its last hooks, which nothing that came before can stop. */
    void beginPhase(Instant deadline) {
        whole = node.nested(deadline);
        body = whole.nested();
    }

    /** Stops all of the phase, also the {@code post} hooks: a cancel, or the workflow's timeout. */
    Stop whole() {
        return whole;
    }

    /** Stops the phase's steps, but not the {@code post} hooks of those that ran. */
    Stop body() {
        return body;
    }

    /** Stops the actions, and records nothing more of them: the execution is lost, or the node cannot wait. */
    void halt() {
        halted = true;
        scheduler.suspend();
        node.abort();
    }

    void throwIfHalted() {
        if (halted) {
            throw new Suspension();
        }
    }

    /** The most steps or rounds that a block with this limit runs at a time. */
    int concurrency(int limit) {
        return services.runner().isSerial() ? 1 : limit;
    }

    @Nullable
    Object evaluate(StepRunner.Purpose purpose, Evaluable evaluable, Place place) {
        int attempt = Math.max(1, journal.at(place.path()).attempts());
        Object value =
                services.runner().evaluate(purpose, evaluable, scope(evaluable, place, attempt, now()), place.path());
        if (value instanceof Boolean held && evaluable instanceof Expression condition) {
            ConditionLog.write(execution.summary(), place.path(), condition, held);
        }
        return value;
    }

    boolean test(StepRunner.Purpose purpose, Expression condition, Place place) {
        return Objects.equals(evaluate(purpose, condition, place), true);
    }

    Scope scope(Evaluable evaluable, Place place, int attempt, Instant now) {
        return place.context()
                .scopeFor(evaluable.references(), () -> attempt(attempt, idempotencyKey(place.path())), now);
    }

    String idempotencyKey(StepPath path) {
        return IdempotencyKeys.of(execution.origin().keySeed(), path).toString();
    }

    /** The key of a call that is made within a step, or the step's own if the part is empty. */
    String idempotencyKey(StepPath path, String part) {
        return idempotencyKey(part.isEmpty() ? path : path.child(part));
    }

    /** The variable of that name. */
    static Object attempt(int number, String idempotencyKey) {
        return Values.ordered("number", (long) number, "idempotency_key", idempotencyKey);
    }
}
