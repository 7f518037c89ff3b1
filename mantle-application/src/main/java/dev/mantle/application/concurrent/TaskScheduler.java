package dev.mantle.application.concurrent;

import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;

/** Gives executions their threads and timers. Tests replace it to run in virtual time. */
public interface TaskScheduler extends Executor {
    /** Runs a task that does not block, after a delay. Cancelling the result withdraws it. */
    Future<?> schedule(Duration delay, Runnable task);

    /** As {@link System#nanoTime()}. */
    long nanoTime();
}
