package dev.mantle.application.interpreter;

import dev.mantle.domain.context.IdempotencyKeys;
import dev.mantle.domain.definition.Workflow;
import dev.mantle.domain.expression.Evaluable;
import dev.mantle.domain.expression.Expression;
import dev.mantle.domain.expression.ExpressionScope;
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
    private final InterpreterServices services;
    private final Workflow workflow;
    private final StoredExecution execution;
    private final JournalState journal;
    private final ExecutionOwner owner;
    private final Scheduler scheduler;
    private final JournalRecorder recorder;
    private final SignalInbox inbox = new SignalInbox();
    private final StepWaits waits = new StepWaits(this);
    private final StepExecutor steps = new StepExecutor(this);
    private final CancelScope node = CancelScope.never();
    private CancelScope whole = node;
    private CancelScope body = node;
    private boolean halted;

    Run(
            InterpreterServices services,
            Workflow workflow,
            StoredExecution execution,
            JournalState journal,
            Lease lease,
            ExecutionOwner owner) {
        this.services = services;
        this.workflow = workflow;
        this.execution = execution;
        this.journal = journal;
        this.owner = owner;
        this.scheduler = new Scheduler(services.threads(), services.clock(), services.pace(), journal);
        this.recorder = new JournalRecorder(this, lease, owner, services.observers());
    }

    InterpreterServices services() {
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

    ExecutionOwner owner() {
        return owner;
    }

    Scheduler scheduler() {
        return scheduler;
    }

    JournalRecorder recorder() {
        return recorder;
    }

    SignalInbox inbox() {
        return inbox;
    }

    StepWaits waits() {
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
    CancelScope whole() {
        return whole;
    }

    /** Stops the phase's steps, but not the {@code post} hooks of those that ran. */
    CancelScope body() {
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
    Object evaluate(StepInterceptor.ExpressionPurpose purpose, Evaluable evaluable, StepFrame place) {
        int attempt = Math.max(1, journal.at(place.path()).attempts());
        Object value =
                services.runner().evaluate(purpose, evaluable, scope(evaluable, place, attempt, now()), place.path());
        if (value instanceof Boolean held && evaluable instanceof Expression condition) {
            ConditionLog.write(execution.summary(), place.path(), condition, held);
        }
        return value;
    }

    boolean test(StepInterceptor.ExpressionPurpose purpose, Expression condition, StepFrame place) {
        return Objects.equals(evaluate(purpose, condition, place), true);
    }

    ExpressionScope scope(Evaluable evaluable, StepFrame place, int attempt, Instant now) {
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
