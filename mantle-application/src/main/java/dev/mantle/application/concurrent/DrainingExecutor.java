package dev.mantle.application.concurrent;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a burst of short tasks on few threads, since waking a platform thread costs more than a step does. A thread that
 * finishes a task takes the next. No task waits behind one that blocks: while any is queued, one more thread is on its way.
 */
final class DrainingExecutor implements Executor {
    private static final Logger LOG = LoggerFactory.getLogger(DrainingExecutor.class);

    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private final ExecutorService threads;

    /** Set while a thread is on its way. That thread clears it, and then looks at the tasks. */
    private final AtomicBoolean threadCalled = new AtomicBoolean();

    /** @param threads must give each task a thread at once */
    DrainingExecutor(ExecutorService threads) {
        this.threads = threads;
    }

    @Override
    public void execute(Runnable task) {
        if (threads.isShutdown()) {
            throw new RejectedExecutionException("the engine has been closed");
        }
        tasks.add(task);
        if (!callThread()) {
            drain();
        }
    }

    /** Gives false if a thread is needed and there is none. The caller must then see to the tasks itself. */
    private boolean callThread() {
        if (!tasks.isEmpty() && threadCalled.compareAndSet(false, true)) {
            try {
                threads.execute(() -> {
                    threadCalled.set(false);
                    drain();
                });
            } catch (RejectedExecutionException | OutOfMemoryError closedOrOutOfThreads) {
                threadCalled.set(false);
                return false;
            }
        }
        return true;
    }

    private void drain() {
        for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
            callThread();
            // As in a thread pool, a task begins interrupted only after a shutdown.
            Thread.interrupted();
            if (threads.isShutdown()) {
                Thread.currentThread().interrupt();
            }
            try {
                task.run();
            } catch (RuntimeException | Error e) {
                LOG.error("a task of the engine failed", e);
            }
        }
    }
}
