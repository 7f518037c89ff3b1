package dev.mantle.application.interpreter;

import dev.mantle.application.concurrent.Futures;
import dev.mantle.application.concurrent.TaskScheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs one execution's code on one thread at a time, and on none while it waits. Other threads reach the execution only
 * by posting an event here, so the rest of the interpreter has no locks.
 *
 * <p>A turn handles the events that have come. The calls that it starts run on other threads, except for the last: the
 * turn's own thread leaves the loop and makes that call, so a plain sequence of steps needs no hand-over for it.
 */
final class EventLoop {
    private final Queue<Runnable> events = new ConcurrentLinkedQueue<>();
    private final List<Runnable> startedCalls = new ArrayList<>();
    private final CompletableFuture<Void> closed = new CompletableFuture<>();
    private final TaskScheduler tasks;
    private final Runnable turn;

    /** Whoever sets it takes the turn, and looks at the events once more after clearing it. Set until {@link #start}. */
    private final AtomicBoolean taken = new AtomicBoolean(true);

    private volatile @Nullable Thread turnThread;
    private int outstanding;

    /** @param turn takes the events with {@link #nextEvent()}, and throws nothing */
    EventLoop(TaskScheduler tasks, Runnable turn) {
        this.tasks = tasks;
        this.turn = turn;
    }

    /** Takes the first turn on this thread. Events that were posted before come ahead of this one. */
    void start(Runnable event) {
        events.add(event);
        takeTurns();
    }

    /** May be called from any thread, and does not block. */
    void post(Runnable event) {
        if (!closed.isDone()) {
            events.add(event);
            takeTurnsElsewhere();
        }
    }

    /** Posts an event after a delay in real time. Cancelling the result withdraws it. */
    Future<?> postAfter(Duration delay, Runnable event) {
        return tasks.schedule(delay, () -> post(event));
    }

    @Nullable
    Runnable nextEvent() {
        return events.poll();
    }

    /**
     * Makes a blocking call outside the loop, once this turn has ended. The result completes in the loop. Completing it
     * earlier gives up on the call.
     */
    <T> CompletableFuture<T> call(Supplier<T> work) {
        CompletableFuture<T> result = outstanding();
        startedCalls.add(() -> {
            try {
                T value = work.get();
                events.add(() -> result.complete(value));
            } catch (RuntimeException | Error e) {
                events.add(() -> result.completeExceptionally(e));
            }
        });
        return result;
    }

    /** Gives a future that completes in the loop, after one that another thread completes. */
    <T> CompletableFuture<T> await(CompletableFuture<T> outside) {
        CompletableFuture<T> result = outstanding();
        Futures.listen(
                outside,
                value -> post(() -> result.complete(value)),
                failure -> post(() -> result.completeExceptionally(failure)));
        return result;
    }

    /** Completes in the loop after a delay in real time. */
    CompletableFuture<Void> delay(Duration time) {
        CompletableFuture<Void> result = outstanding();
        var unused = postAfter(time, () -> result.complete(null));
        return result;
    }

    /** Whether any result of {@link #call}, {@link #await} or {@link #delay} has yet to complete. */
    boolean isBusy() {
        return outstanding > 0;
    }

    boolean isLoopThread() {
        return Thread.currentThread().equals(turnThread);
    }

    /**
     * For an action's thread: starts work in the loop, and blocks until it is done.
     *
     * @throws ExecutionHaltedException if the execution leaves the node first
     */
    <T> T runAndWait(Supplier<CompletableFuture<T>> work) {
        CompletableFuture<T> result = new CompletableFuture<>();
        post(() -> Futures.listen(Futures.start(work), result::complete, result::completeExceptionally));
        try {
            CompletableFuture.anyOf(result, closed).join();
            result.completeExceptionally(new ExecutionHaltedException());
            return result.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** No further turn is taken. */
    void close() {
        closed.complete(null);
    }

    private <T> CompletableFuture<T> outstanding() {
        CompletableFuture<T> result = new CompletableFuture<>();
        outstanding++;
        Futures.listen(result, value -> outstanding--, failure -> outstanding--);
        return result;
    }

    private void takeTurns() {
        do {
            Runnable call = takeTurn();
            if (call != null) {
                takeTurnsElsewhere();
                call.run();
            }
        } while (tryTake());
    }

    /** Gives the call that this thread is to make next, if there is one. */
    private @Nullable Runnable takeTurn() {
        turnThread = Thread.currentThread();
        turn.run();
        turnThread = null;
        List<Runnable> calls = List.copyOf(startedCalls);
        startedCalls.clear();
        taken.set(false);
        for (int index = 0; index < calls.size() - 1; index++) {
            Runnable call = calls.get(index);
            runOnAnotherThread(() -> {
                call.run();
                if (tryTake()) {
                    takeTurns();
                }
            });
        }
        return calls.isEmpty() ? null : calls.get(calls.size() - 1);
    }

    private void takeTurnsElsewhere() {
        if (tryTake()) {
            runOnAnotherThread(this::takeTurns);
        }
    }

    private boolean tryTake() {
        return !events.isEmpty() && !closed.isDone() && taken.compareAndSet(false, true);
    }

    /** Falls back on this thread when the engine has closed, so that the execution still learns of it. */
    private void runOnAnotherThread(Runnable work) {
        try {
            tasks.execute(work);
        } catch (RejectedExecutionException engineClosed) {
            work.run();
        }
    }
}
