package dev.mantle.application.node;

import dev.mantle.application.interpreter.ExecutionOwner;
import dev.mantle.application.interpreter.ExecutionRun;
import dev.mantle.application.interpreter.Interpreter;
import dev.mantle.domain.MantleException;
import dev.mantle.domain.UnavailableException;
import dev.mantle.domain.definition.DefinitionProvider;
import dev.mantle.domain.definition.Workflow;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.journal.DecisionKeys;
import dev.mantle.domain.journal.ExecutionOutcome;
import dev.mantle.domain.journal.JournalEntry;
import dev.mantle.domain.journal.JournalState;
import dev.mantle.domain.journal.StepPath;
import dev.mantle.domain.store.Checkpoint;
import dev.mantle.domain.store.JournalStore;
import dev.mantle.domain.store.Lease;
import dev.mantle.domain.store.LeaseStore;
import dev.mantle.domain.store.Signal;
import dev.mantle.domain.store.SignalStore;
import dev.mantle.domain.store.StoredExecution;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One execution's time on this node: loading it, walking it, and seeing that it is not left without an end. */
final class LeasedExecution implements ExecutionOwner {
    private static final Logger LOG = LoggerFactory.getLogger(LeasedExecution.class);

    /** An execution whose nodes die this often without a step ending is taken to be what kills them. */
    private static final int MAX_ADOPTIONS = 5;

    /** Past this, even replaying it or running its last hooks kills them. */
    private static final int MAX_ADOPTIONS_WITH_HOOKS = MAX_ADOPTIONS + 2;

    private static final String KILLS_NODES = "given up after the process that ran it died " + (MAX_ADOPTIONS + 1)
            + " times in a row without finishing a step";

    private final Dependencies parts;
    private final LeaseStore.ClaimedExecution claim;
    private final GroupCommit<Checkpoint, JournalStore.WriteResult> lane;
    private volatile @Nullable ExecutionRun walk;
    private volatile boolean draining;
    private volatile boolean halted;

    LeasedExecution(Dependencies parts, LeaseStore.ClaimedExecution claim) {
        this.parts = parts;
        this.claim = claim;
        this.lane = parts.writers().laneOf(claim.execution().id());
    }

    Lease lease() {
        return claim.lease();
    }

    /** @param known the workflow, if the caller has it at hand */
    void serve(@Nullable Workflow known) {
        try {
            if (claim.adoptions() > MAX_ADOPTIONS_WITH_HOOKS) {
                abandon(KILLS_NODES);
            } else {
                walk(
                        known == null
                                ? retryWhileUnavailable(() -> claim.execution()
                                        .definitionIn(parts.definitions())
                                        .workflow())
                                : known);
            }
        } catch (RuntimeException | Error e) {
            giveUp(e);
        } finally {
            parts.holdings().remove(this);
        }
    }

    private void walk(Workflow workflow) {
        ExecutionId id = claim.execution().id();
        List<JournalEntry> entries = claim.fresh()
                ? List.of()
                : retryWhileUnavailable(() -> parts.journal().read(id));
        ExecutionRun begun = parts.interpreter().prepare(workflow, claim.execution(), entries, lease(), this);
        walk = begun;
        if (!claim.fresh()) {
            begun.deliver(retryWhileUnavailable(() -> parts.signals().all(id)));
        }
        if (claim.adoptions() > MAX_ADOPTIONS) {
            begun.forceFailure(KILLS_NODES);
        }
        if (halted) {
            begun.halt();
        } else if (draining) {
            begun.drain();
        }
        if (entries.isEmpty()) {
            tell(observer -> observer.started(claim.execution().summary()));
        }
        Optional<Checkpoint.Exit> leave = begun.proceed();
        if (leave.isPresent() && leave.get() instanceof Checkpoint.End end) {
            StoredExecution ended = claim.execution().ended(end);
            parts.watches().ended(id, () -> Optional.of(ended.with(begun.steps())));
            tell(observer -> observer.ended(ended.summary()));
            if (claim.execution().summary().parent() != null || workflow.maxParallel() != null) {
                parts.nudge().wake();
            }
        } else if (leave.isPresent()
                && leave.get() instanceof Checkpoint.Release release
                && release.wakeAt() != null
                && !release.wakeAt().isAfter(parts.clock().instant())) {
            parts.nudge().wake();
        }
    }

    private void giveUp(Throwable cause) {
        if (cause instanceof UnavailableException
                || cause.getCause() instanceof UnavailableException
                || cause instanceof RejectedExecutionException) {
            LOG.warn(
                    "left execution {} to another node, since the engine closed before it could be given back",
                    claim.execution().id());
            return;
        }
        LOG.error("execution {} cannot go on", claim.execution().id(), cause);
        try {
            halt();
            abandon("the execution cannot go on: " + (cause instanceof MantleException ? cause.getMessage() : cause));
        } catch (RuntimeException e) {
            LOG.error(
                    "execution {} could not be ended, and is left to be adopted",
                    claim.execution().id(),
                    e);
        }
    }

    /** Ends the execution from what is stored alone, with no replay and no hooks. */
    private void abandon(String error) {
        ExecutionId id = claim.execution().id();
        // Checkpoints are written in order, so once this one is answered the journal grows no further.
        CompletableFuture<JournalStore.WriteResult> last =
                queue(new Checkpoint(lease(), 0, List.of(), List.of(), null));
        writeSoon();
        last.exceptionally(refused -> JournalStore.WriteResult.LOST).join();
        JournalState state =
                new JournalState(retryWhileUnavailable(() -> parts.journal().read(id)));
        Instant now = parts.clock().instant().truncatedTo(ChronoUnit.MICROS);
        List<JournalEntry> closing = state.steps()
                .filter(step -> !step.status().isFinished())
                .map(step -> new JournalEntry(
                        step.path(), JournalEntry.Kind.CANCELLED, step.attempts(), null, Map.of(), null, now))
                .toList();
        ExecutionOutcome outcome = state.at(StepPath.ROOT)
                .decision(DecisionKeys.OUTCOME)
                .map(ExecutionOutcome::fromValue)
                .orElseGet(() -> ExecutionOutcome.failed(error, now));
        Checkpoint.End end =
                new Checkpoint.End(outcome.status(), outcome.outputs(), outcome.error(), outcome.actor(), now);
        if (lane.await(new Checkpoint(lease(), state.length(), closing, List.of(), end))
                != JournalStore.WriteResult.LOST) {
            tell(observer -> observer.ended(claim.execution().ended(end).summary()));
        }
        parts.nudge().wake();
    }

    private void tell(Consumer<LifecycleObserver> news) {
        for (LifecycleObserver observer : parts.observers()) {
            try {
                news.accept(observer);
            } catch (RuntimeException e) {
                LOG.debug(
                        "an observer of execution {} failed", claim.execution().id(), e);
            }
        }
    }

    void deliver(List<Signal> signals) {
        Optional.ofNullable(walk).ifPresent(begun -> begun.deliver(signals));
    }

    void drain() {
        draining = true;
        Optional.ofNullable(walk).ifPresent(ExecutionRun::drain);
    }

    void halt() {
        halted = true;
        Optional.ofNullable(walk).ifPresent(ExecutionRun::halt);
    }

    @Override
    public CompletableFuture<JournalStore.WriteResult> queue(Checkpoint checkpoint) {
        return lane.add(checkpoint).thenApply(written -> {
            if (written == JournalStore.WriteResult.SIGNALLED) {
                parts.nudge().wake();
            }
            return written;
        });
    }

    @Override
    public void writeSoon() {
        lane.writeSoon();
    }

    @Override
    public void writeNow() {
        lane.writeNow();
    }

    @Override
    public void fetchSignals() {
        try {
            parts.holdings().deliverSignals();
        } catch (UnavailableException e) {
            LOG.debug("signals are left to the next poll", e);
        }
    }

    @Override
    public <T> T retryWhileUnavailable(Supplier<T> work) {
        return parts.outages().retryWhileUnavailable(work);
    }

    /** What every tenure uses. */
    record Dependencies(
            Interpreter interpreter,
            DefinitionProvider definitions,
            JournalStore journal,
            SignalStore signals,
            CommitWriters writers,
            LeaseRegistry holdings,
            CompletionListeners watches,
            DatabaseRetry outages,
            PollWakeup nudge,
            Set<LifecycleObserver> observers,
            Clock clock) {

        @Inject
        Dependencies {}
    }
}
