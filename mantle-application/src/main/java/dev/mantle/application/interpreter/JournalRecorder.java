package dev.mantle.application.interpreter;

import dev.mantle.domain.MantleException;
import dev.mantle.domain.execution.StepExecution;
import dev.mantle.domain.journal.JournalEntry;
import dev.mantle.domain.journal.StepPath;
import dev.mantle.domain.journal.StepRecord;
import dev.mantle.domain.journal.StepResult;
import dev.mantle.domain.journal.StepWait;
import dev.mantle.domain.store.Checkpoint;
import dev.mantle.domain.store.JournalStore;
import dev.mantle.domain.store.Lease;
import dev.mantle.domain.value.Values;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes one execution's journal. An entry is seen by the interpreter at once, and rides on the next commit. */
final class JournalRecorder {
    private static final Logger LOG = LoggerFactory.getLogger(JournalRecorder.class);
    private static final int MOST_PENDING_ENTRIES = 1_000;
    private static final long MOST_PENDING_BYTES = 4 << 20;

    private final Run run;
    private final Lease lease;
    private final ExecutionOwner owner;
    private final Set<ExecutionObserver> observers;
    private List<JournalEntry> pending = new ArrayList<>();
    private List<Consumer<ExecutionObserver>> changes = new ArrayList<>();
    private List<String> acknowledged = new ArrayList<>();
    private long pendingBytes;
    private CompletableFuture<JournalStore.WriteResult> latest =
            CompletableFuture.completedFuture(JournalStore.WriteResult.COMMITTED);
    private volatile @Nullable Throwable refusal;

    JournalRecorder(Run run, Lease lease, ExecutionOwner owner, Set<ExecutionObserver> observers) {
        this.run = run;
        this.lease = lease;
        this.owner = owner;
        this.observers = observers;
    }

    void started(StepPath path, int attempt, Map<String, @Nullable Object> params, Instant at) {
        append(new JournalEntry(path, JournalEntry.Kind.STARTED, attempt, null, params, null, at));
    }

    /** Records that a block began, unless that is recorded, and tells when. */
    Instant begin(StepPath path) {
        if (run.journal().at(path).startedAt().isEmpty()) {
            started(path, 1, Map.of(), run.now());
        }
        return run.journal().at(path).startedAt().orElseThrow();
    }

    void waiting(StepPath path, StepWait wait) {
        StepRecord record = run.journal().at(path);
        if (record.waiting().isEmpty()) {
            append(new JournalEntry(
                    path,
                    JournalEntry.Kind.WAITING,
                    record.attempts(),
                    wait.signal(),
                    wait.toValue(),
                    null,
                    run.now()));
        }
    }

    void retrying(StepPath path, int attempt, @Nullable String error, Instant due) {
        append(new JournalEntry(
                path,
                JournalEntry.Kind.RETRYING,
                attempt,
                null,
                Values.ordered("due", due.toString()),
                error,
                run.now()));
    }

    /** {@code action} is what observers are told that the step ran. */
    void ended(StepPath path, StepResult result, String action) {
        int attempt = run.journal().at(path).attempts();
        append(new JournalEntry(
                path,
                JournalEntry.Kind.ending(result.status()),
                attempt,
                null,
                result.output(),
                result.error(),
                run.now()));
        if (!observers.isEmpty()) {
            StepExecution step = run.journal().at(path).view();
            changes.add(observer -> observer.stepEnded(run.execution().summary(), step, action));
        }
    }

    /** The journal's decision under this key, made now if there is none. */
    Map<String, @Nullable Object> decide(StepPath path, String key, Supplier<Map<String, @Nullable Object>> choice) {
        return run.journal().at(path).decision(key).orElseGet(() -> {
            Map<String, @Nullable Object> chosen = choice.get();
            append(new JournalEntry(path, JournalEntry.Kind.DECISION, 0, key, chosen, null, run.now()));
            return chosen;
        });
    }

    void acknowledge(String signal) {
        acknowledged.add(signal);
    }

    /** Hands what is pending to the writer, without waiting for it. */
    void commitSoon() {
        if (!pending.isEmpty() || !acknowledged.isEmpty()) {
            submit(null);
            owner.writeSoon();
        }
    }

    /**
     * Waits until everything recorded so far is committed, and takes in the signals that have come. An answer that is
     * older than a lease, as after a freeze, no longer shows that this node owns the execution, so it asks again.
     */
    void commit() {
        long asked;
        do {
            asked = System.nanoTime();
            submit(null);
            awaitLatest();
        } while (System.nanoTime() - asked
                > run.services().settings().leaseDuration().toNanos());
    }

    private void awaitLatest() {
        CompletableFuture<JournalStore.WriteResult> awaited = latest;
        JournalStore.WriteResult written = run.scheduler().outOfTurn(() -> {
            owner.writeNow();
            JournalStore.WriteResult answer = awaited.join();
            if (answer == JournalStore.WriteResult.SIGNALLED) {
                owner.fetchSignals();
            }
            return answer;
        });
        if (written == JournalStore.WriteResult.LOST) {
            run.halt();
        }
        run.throwIfHalted();
    }

    /** Commits if much is pending, so that steps with no outside effect neither fill memory nor outrun a cancel. */
    void commitIfFull() {
        if (pending.size() >= MOST_PENDING_ENTRIES || pendingBytes >= MOST_PENDING_BYTES) {
            commit();
        }
    }

    /**
     * Commits what is pending and lets go of the execution.
     *
     * @return whether this node still held it
     * @throws MantleException if the store refused this checkpoint or an earlier one
     */
    boolean leave(Checkpoint.Exit leave) {
        submit(leave);
        CompletableFuture<JournalStore.WriteResult> awaited = latest;
        JournalStore.WriteResult written = run.scheduler().outOfTurn(() -> {
            owner.writeNow();
            return awaited.join();
        });
        Throwable cause = refusal;
        if (cause != null) {
            throw new MantleException("its progress could not be stored: " + cause.getMessage(), cause);
        }
        return written != JournalStore.WriteResult.LOST;
    }

    private void append(JournalEntry entry) {
        StepRecord record = run.journal().apply(entry);
        pending.add(entry);
        pendingBytes += Values.size(entry.data(), MOST_PENDING_BYTES);
        if (!observers.isEmpty() && entry.kind() != JournalEntry.Kind.DECISION) {
            StepExecution step = record.view();
            changes.add(observer -> observer.stepChanged(run.execution().summary(), step));
        }
    }

    private void submit(Checkpoint.@Nullable Exit leave) {
        List<Consumer<ExecutionObserver>> announced = changes;
        Checkpoint checkpoint =
                new Checkpoint(lease, run.journal().length() - pending.size(), pending, acknowledged, leave);
        pending = new ArrayList<>();
        changes = new ArrayList<>();
        acknowledged = new ArrayList<>();
        pendingBytes = 0;
        latest = owner.queue(checkpoint).handle((written, failure) -> {
            if (failure != null) {
                refusal = failure instanceof CompletionException ? failure.getCause() : failure;
                return JournalStore.WriteResult.LOST;
            }
            if (written != JournalStore.WriteResult.LOST) {
                announced.forEach(this::announce);
            }
            return written;
        });
    }

    private void announce(Consumer<ExecutionObserver> change) {
        try {
            observers.forEach(change);
        } catch (RuntimeException e) {
            LOG.warn("an observer of execution {} failed", lease.execution(), e);
        }
    }
}
