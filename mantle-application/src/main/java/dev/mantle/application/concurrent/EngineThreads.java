package dev.mantle.application.concurrent;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes all of an engine's threads, so that none is left when it closes. Work runs on virtual threads from Java 21. */
@Singleton
public final class EngineThreads implements TaskScheduler, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(EngineThreads.class);
    private static final Duration LAST_WAIT = Duration.ofSeconds(5);

    private final Set<Thread> platformThreads = ConcurrentHashMap.newKeySet();
    private final AtomicInteger count = new AtomicInteger();
    private final ExecutorService workers;
    private final Executor tasks;

    private final ScheduledThreadPoolExecutor timers = new ScheduledThreadPoolExecutor(
            1, work -> platformThread("timers", work), new ThreadPoolExecutor.DiscardPolicy());

    @Inject
    public EngineThreads() {
        Optional<ExecutorService> virtual = virtualThreads();
        workers = virtual.orElseGet(
                () -> Executors.newCachedThreadPool(work -> platformThread("worker-" + count.incrementAndGet(), work)));
        tasks = virtual.isPresent() ? workers : new DrainingExecutor(workers);
        timers.setRemoveOnCancelPolicy(true);
    }

    @Override
    public void execute(Runnable work) {
        tasks.execute(work);
    }

    @Override
    public Future<?> schedule(Duration delay, Runnable task) {
        return timers.schedule(task, delay.toNanos(), TimeUnit.NANOSECONDS);
    }

    @Override
    public long nanoTime() {
        return System.nanoTime();
    }

    /** Starts a platform thread for a job that lasts as long as the engine, and that ends when interrupted. */
    public Thread start(String name, Runnable job) {
        Thread thread = platformThread(name, job);
        thread.start();
        return thread;
    }

    @Override
    public void close() {
        workers.shutdownNow();
        timers.shutdownNow();
        platformThreads.forEach(Thread::interrupt);
        long end = System.nanoTime() + LAST_WAIT.toNanos();
        try {
            boolean ended = workers.awaitTermination(LAST_WAIT.toNanos(), TimeUnit.NANOSECONDS);
            for (Thread thread : platformThreads) {
                TimeUnit.NANOSECONDS.timedJoin(thread, end - System.nanoTime());
            }
            if (!ended) {
                LOG.warn("an action did not stop when it was interrupted, and its thread is still running");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private Thread platformThread(String name, Runnable work) {
        if (count.get() % 64 == 0) {
            platformThreads.removeIf(thread -> thread.getState() == Thread.State.TERMINATED);
        }
        Thread thread = new Thread(work, "mantle-" + name);
        thread.setDaemon(true);
        platformThreads.add(thread);
        return thread;
    }

    private static Optional<ExecutorService> virtualThreads() {
        try {
            return Optional.of((ExecutorService)
                    Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null));
        } catch (ReflectiveOperationException beforeJava21) {
            return Optional.empty();
        }
    }
}
