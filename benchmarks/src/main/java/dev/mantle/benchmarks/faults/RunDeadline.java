package dev.mantle.benchmarks.faults;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** The time limit for all waits of a run. */
final class RunDeadline {
    private static final long POLL_MILLIS = 20;

    private final long began = System.nanoTime();
    private final Duration allowed;
    private final List<Future<?>> watched = new CopyOnWriteArrayList<>();

    RunDeadline(Duration allowed) {
        this.allowed = allowed;
    }

    Duration elapsed() {
        return Duration.ofNanos(System.nanoTime() - began);
    }

    /** If this task fails, so does every wait. */
    void watch(Future<?> task) {
        watched.add(task);
    }

    void await(String what, BooleanSupplier condition) throws ExecutionException, InterruptedException {
        holdsWithin(allowed, what, condition);
    }

    /** Whether the condition became true within this time. */
    boolean holdsWithin(Duration time, String what, BooleanSupplier condition)
            throws ExecutionException, InterruptedException {
        Duration end = elapsed().plus(time);
        while (!condition.getAsBoolean()) {
            for (Future<?> task : watched) {
                if (task.isDone()) {
                    task.get();
                }
            }
            if (elapsed().compareTo(allowed) > 0) {
                throw new IllegalStateException(
                        "the run's " + allowed.toMinutes() + " minutes ran out while it waited for " + what);
            } else if (elapsed().compareTo(end) > 0) {
                return false;
            }
            TimeUnit.MILLISECONDS.sleep(POLL_MILLIS);
        }
        return true;
    }
}
