package dev.mantle.application.node;

import dev.mantle.application.journal.JournalReader;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.journal.DecisionKeys;
import dev.mantle.domain.journal.ExecutionOutcome;
import dev.mantle.domain.journal.JournalEntry;
import dev.mantle.domain.journal.JournalState;
import dev.mantle.domain.journal.StepPath;
import dev.mantle.domain.store.Checkpoint;
import dev.mantle.domain.store.ExecutionStore;
import dev.mantle.domain.store.JournalStore;
import dev.mantle.domain.store.Lease;
import dev.mantle.domain.store.Signal;
import dev.mantle.domain.store.SignalStore;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Ends an execution that cannot be replayed, from what is stored alone. No hook runs, and its children are cancelled. */
final class ExecutionAbandoner {
    private final JournalReader journals;
    private final ExecutionStore executions;
    private final SignalStore signals;
    private final GroupCommitLanes writers;
    private final DatabaseRetry retry;
    private final Clock clock;

    @Inject
    ExecutionAbandoner(
            JournalReader journals,
            ExecutionStore executions,
            SignalStore signals,
            GroupCommitLanes writers,
            DatabaseRetry retry,
            Clock clock) {
        this.journals = journals;
        this.executions = executions;
        this.signals = signals;
        this.writers = writers;
        this.retry = retry;
        this.clock = clock;
    }

    /** Gives nothing if the lease was lost. */
    Optional<Checkpoint.End> end(Lease lease, String error) {
        ExecutionId id = lease.execution();
        JournalState journal = new JournalState(retry.retryWhileUnavailable(() -> journals.readLazily(id)));
        Instant now = clock.instant().truncatedTo(ChronoUnit.MICROS);
        retry.retryWhileUnavailable(() -> cancelChildren(id, now));
        List<JournalEntry> cancellations = journal.steps()
                .filter(step -> !step.status().isFinished())
                .map(step -> new JournalEntry(
                        step.path(), JournalEntry.Kind.CANCELLED, step.attempts(), null, Map.of(), null, now))
                .toList();
        ExecutionOutcome outcome = journal.at(StepPath.ROOT)
                .decision(DecisionKeys.OUTCOME)
                .map(ExecutionOutcome::fromValue)
                .orElseGet(() -> ExecutionOutcome.failed(error, now));
        Checkpoint.End end =
                new Checkpoint.End(outcome.status(), outcome.outputs(), outcome.error(), outcome.actor(), now);
        JournalStore.WriteResult written =
                writers.laneOf(id).await(new Checkpoint(lease, journal.length(), cancellations, List.of(), end));
        return written == JournalStore.WriteResult.LOST ? Optional.empty() : Optional.of(end);
    }

    private List<ExecutionSummary> cancelChildren(ExecutionId id, Instant now) {
        List<ExecutionSummary> running = executions.children(id).stream()
                .filter(child -> !child.status().isFinished())
                .toList();
        running.forEach(child -> signals.send(
                new Signal(child.id(), Signal.CANCEL, Map.of(), ExecutionOutcome.ENGINE, now),
                "execution.cancel_requested"));
        return running;
    }
}
