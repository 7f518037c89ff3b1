package dev.mantle.application.interpreter;

import dev.mantle.application.concurrent.Futures;
import dev.mantle.application.concurrent.TaskScheduler;
import dev.mantle.domain.MantleException;
import dev.mantle.domain.journal.JournalEntry;
import dev.mantle.domain.store.Checkpoint;
import dev.mantle.domain.store.JournalStore;
import dev.mantle.domain.store.Lease;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Hands one execution's checkpoints to the node, and lets the branches that wait for a commit go on. */
final class CheckpointWriter {
    private final Lease lease;
    private final Duration leaseDuration;
    private final LeaseHolder owner;
    private final EventLoop loop;
    private final TaskScheduler tasks;
    private final Runnable onLost;
    private List<CompletableFuture<Void>> waiting = new ArrayList<>();
    private volatile @Nullable Throwable refusal;

    /** @param onLost runs in the loop when a checkpoint was not written: the lease is lost, or the store refused it */
    CheckpointWriter(
            Lease lease,
            Duration leaseDuration,
            LeaseHolder owner,
            EventLoop loop,
            TaskScheduler tasks,
            Runnable onLost) {
        this.lease = lease;
        this.leaseDuration = leaseDuration;
        this.owner = owner;
        this.loop = loop;
        this.tasks = tasks;
        this.onLost = onLost;
    }

    /** Completes when the checkpoint of this turn is committed, or fails with {@link ExecutionHaltedException}. */
    CompletableFuture<Void> nextCommit() {
        CompletableFuture<Void> committed = new CompletableFuture<>();
        waiting.add(committed);
        return committed;
    }

    boolean isCommitWanted() {
        return !waiting.isEmpty();
    }

    void write(Changes changes) {
        // Writing on this thread saves waking two others, but no event is handled meanwhile.
        boolean mayBlock = isCommitWanted() && !loop.isBusy();
        long sentAt = tasks.nanoTime();
        CompletableFuture<JournalStore.WriteResult> answer = queue(changes, null);
        if (isCommitWanted()) {
            List<CompletableFuture<Void>> waiters = waiting;
            waiting = new ArrayList<>();
            Futures.listen(loop.await(answer), result -> answered(result, sentAt, waiters), failure -> onLost.run());
        } else {
            Futures.listen(answer, this::reportIfLost, failure -> loop.post(onLost));
        }
        if (mayBlock) {
            owner.writeNow();
        } else {
            owner.writeSoon();
        }
    }

    /**
     * Commits the changes and lets go of the execution. The result tells whether this node still held it, and fails if
     * the store refused this checkpoint or an earlier one.
     */
    CompletableFuture<Boolean> writeLast(Changes changes, Checkpoint.Exit exit) {
        CompletableFuture<JournalStore.WriteResult> answer = loop.await(queue(changes, exit));
        owner.writeNow();
        return answer.thenApply(result -> {
            Throwable cause = refusal;
            if (cause != null) {
                throw new MantleException("its progress could not be stored: " + cause.getMessage(), cause);
            }
            return result != JournalStore.WriteResult.LOST;
        });
    }

    private CompletableFuture<JournalStore.WriteResult> queue(Changes changes, Checkpoint.@Nullable Exit exit) {
        Consumer<Boolean> onAnswer = changes.onAnswer();
        return owner.queue(new Checkpoint(lease, changes.position(), changes.entries(), changes.acknowledged(), exit))
                .handle((result, failure) -> {
                    if (failure != null) {
                        refusal = Futures.causeOf(failure);
                    }
                    JournalStore.WriteResult answer = failure == null ? result : JournalStore.WriteResult.LOST;
                    onAnswer.accept(answer != JournalStore.WriteResult.LOST);
                    return answer;
                });
    }

    private void reportIfLost(JournalStore.WriteResult result) {
        if (result == JournalStore.WriteResult.LOST) {
            loop.post(onLost);
        }
    }

    private void answered(JournalStore.WriteResult result, long sentAt, List<CompletableFuture<Void>> waiters) {
        if (result == JournalStore.WriteResult.LOST) {
            onLost.run();
            waiters.forEach(waiter -> waiter.completeExceptionally(new ExecutionHaltedException()));
        } else if (result == JournalStore.WriteResult.SIGNALLED) {
            // The signals are events, so the branches go on behind them: a cancel comes before the next action.
            owner.fetchSignals();
            loop.post(() -> answered(JournalStore.WriteResult.COMMITTED, sentAt, waiters));
        } else if (tasks.nanoTime() - sentAt > leaseDuration.toNanos()) {
            // An answer that is older than a lease, as after a freeze, no longer shows that this node is the owner.
            waiting.addAll(waiters);
        } else {
            waiters.forEach(waiter -> waiter.complete(null));
        }
    }

    /**
     * What one checkpoint holds.
     *
     * @param onAnswer told whether it was committed, on the thread that wrote it
     */
    record Changes(int position, List<JournalEntry> entries, List<String> acknowledged, Consumer<Boolean> onAnswer) {}
}
