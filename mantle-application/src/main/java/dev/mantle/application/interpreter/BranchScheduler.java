package dev.mantle.application.interpreter;

import dev.mantle.application.concurrent.Futures;
import dev.mantle.application.concurrent.TaskScheduler;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides in which order the branches of one execution go on. That order is the same in a live run and in a replay:
 *
 * <ol>
 *   <li>A branch runs until it waits, and the branches that it starts come before all others.
 *   <li>Then come events, one at a time: results of actions, answers to commits, and signals.
 *   <li>A replay restores everything in the journal before any branch does something new. So every stop that the
 *       journal implies is known by then.
 *   <li>Timers fire last, in the order of their times, however long ago those were.
 * </ol>
 */
final class BranchScheduler {
    /** A branch that computes for this long commits its progress, and lets cancels and other executions in. */
    private static final Duration TIME_SLICE = Duration.ofMillis(250);

    private final Deque<Runnable> ready = new ArrayDeque<>();
    private final Deque<Runnable> afterReplay = new ArrayDeque<>();
    private final EventLoop loop;
    private final TimerQueue timers;
    private final JournalRecorder recorder;
    private final ExecutionMemory memory;
    private final TaskScheduler tasks;
    private final Consumer<Throwable> onFailure;
    private boolean replaying;
    private boolean paused;
    private boolean draining;
    private long turnStart;

    BranchScheduler(
            EventLoop loop,
            TimerQueue timers,
            JournalRecorder recorder,
            ExecutionMemory memory,
            TaskScheduler tasks,
            Consumer<Throwable> onFailure) {
        this.loop = loop;
        this.timers = timers;
        this.recorder = recorder;
        this.memory = memory;
        this.tasks = tasks;
        this.onFailure = onFailure;
    }

    void beginReplay() {
        replaying = true;
    }

    /** From now on nothing new begins, and only running actions finish. */
    void drain() {
        draining = true;
    }

    boolean isDraining() {
        return draining;
    }

    /** Runs tasks until every branch waits. */
    void runUntilBlocked() {
        turnStart = tasks.nanoTime();
        for (Runnable task = nextTask(); task != null; task = nextTask()) {
            try {
                task.run();
            } catch (RuntimeException | Error e) {
                onFailure.accept(e);
            }
        }
    }

    /** Runs these tasks in their order, ahead of all that are queued. */
    void runNext(List<Runnable> first) {
        for (int index = first.size() - 1; index >= 0; index--) {
            ready.addFirst(first.get(index));
        }
    }

    /** Runs a task behind all that are queued. */
    void runLater(Runnable task) {
        ready.addLast(task);
    }

    /** Starts a branch whose result nobody else takes. If it fails, the whole execution does. */
    <T> void fork(Supplier<CompletableFuture<T>> branch, Consumer<T> onEnd) {
        Futures.listen(Futures.start(branch), onEnd, onFailure);
    }

    /**
     * Does something that the journal does not show yet, as soon as that is allowed: usually at once, and on a node
     * that is shutting down never.
     */
    <T> CompletableFuture<T> whenReady(Supplier<CompletableFuture<T>> work) {
        if (draining) {
            return new CompletableFuture<>();
        } else if (!replaying && !paused && !mustPause()) {
            return Futures.start(work);
        }
        CompletableFuture<Void> allowed = new CompletableFuture<>();
        Runnable allow = () -> allowed.complete(null);
        if (replaying) {
            afterReplay.add(allow);
        } else if (paused) {
            ready.addLast(allow);
        } else {
            ready.addFirst(allow);
            paused = true;
            fork(() -> recorder.commit().thenCompose(committed -> waitForRoom()), unused -> paused = false);
        }
        return allowed.thenCompose(unused -> whenReady(work));
    }

    private boolean mustPause() {
        return recorder.isFull() || tasks.nanoTime() - turnStart >= TIME_SLICE.toNanos() || memory.mustWaitForRoom();
    }

    private CompletableFuture<?> waitForRoom() {
        return Futures.repeatWhile(
                () -> !draining && memory.mustWaitForRoom(), () -> loop.delay(ExecutionMemory.ROOM_CHECK_INTERVAL));
    }

    private @Nullable Runnable nextTask() {
        Runnable task = paused ? null : ready.poll();
        if (task == null) {
            task = loop.nextEvent();
        }
        if (task == null && !paused && !afterReplay.isEmpty()) {
            replaying = false;
            task = afterReplay.remove();
        }
        return task == null && afterReplay.isEmpty() ? timers.takeDue() : task;
    }
}
