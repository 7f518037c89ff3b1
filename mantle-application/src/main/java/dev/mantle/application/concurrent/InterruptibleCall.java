package dev.mantle.application.concurrent;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Stops one call of an action or a source from another thread, and never interrupts its thread after the call has returned. */
public final class InterruptibleCall {
    private static final Logger LOG = LoggerFactory.getLogger(InterruptibleCall.class);

    private final ReentrantLock lock = new ReentrantLock();
    private final List<Runnable> callbacks = new ArrayList<>();
    private final Executor threads;
    private @Nullable Thread caller;
    private boolean requested;
    private boolean returned;

    public InterruptibleCall(Executor threads) {
        this.threads = threads;
    }

    /** Makes the call on this thread, and gives nothing if it was stopped before it returned. */
    public <T> Optional<T> guard(Supplier<T> call) {
        if (!change(() -> caller = Thread.currentThread())) {
            return Optional.empty();
        }
        T result = call.get();
        boolean inTime = change(() -> returned = true);
        Thread.interrupted();
        return inTime ? Optional.of(result) : Optional.empty();
    }

    public void request() {
        change(() -> {
            if (!returned) {
                requested = true;
                Optional.ofNullable(caller).ifPresent(Thread::interrupt);
                callbacks.forEach(callback -> threads.execute(() -> runCallback(callback)));
            }
        });
    }

    public void onRequest(Runnable callback) {
        if (!change(() -> callbacks.add(callback))) {
            runCallback(callback);
        }
    }

    /** Makes a change unless a stop has been requested, and tells whether it did. */
    private boolean change(Runnable change) {
        lock.lock();
        try {
            if (requested) {
                return false;
            }
            change.run();
            return true;
        } finally {
            lock.unlock();
        }
    }

    private static void runCallback(Runnable callback) {
        try {
            callback.run();
        } catch (RuntimeException e) {
            LOG.warn("an action's stop callback failed", e);
        }
    }
}
