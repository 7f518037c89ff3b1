package dev.mantle.application.interpreter;

import dev.mantle.application.concurrent.Futures;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;

/** The branches that one graph or loop has started. */
final class BranchGroup {
    private final BranchScheduler scheduler;
    private final StrategyTracker tracker;
    private CompletableFuture<Void> nextEnd = new CompletableFuture<>();
    private int active;

    BranchGroup(BranchScheduler scheduler, StrategyTracker tracker) {
        this.scheduler = scheduler;
        this.tracker = tracker;
    }

    int active() {
        return active;
    }

    /** Starts a branch for each index, and completes once all have begun. None is stopped by another before that. */
    CompletableFuture<Void> start(List<Integer> indexes, IntFunction<CompletableFuture<Void>> branch) {
        CompletableFuture<Void> begun = new CompletableFuture<>();
        List<Runnable> tasks = new ArrayList<>(indexes.size() + 1);
        for (int index : indexes) {
            tasks.add(() -> scheduler.fork(() -> branch.apply(index), unused -> ended()));
        }
        tasks.add(() -> {
            tracker.deferStops(false);
            begun.complete(null);
        });
        active += indexes.size();
        tracker.deferStops(indexes.size() > 1);
        scheduler.runNext(tasks);
        return begun;
    }

    /** Completes when the next branch ends. */
    CompletableFuture<Void> nextEnd() {
        return nextEnd;
    }

    CompletableFuture<?> allEnded() {
        return Futures.repeatWhile(() -> active > 0, this::nextEnd);
    }

    private void ended() {
        active--;
        CompletableFuture<Void> awaited = nextEnd;
        nextEnd = new CompletableFuture<>();
        awaited.complete(null);
    }
}
