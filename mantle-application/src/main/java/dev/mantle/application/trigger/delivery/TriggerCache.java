package dev.mantle.application.trigger.delivery;

import dev.mantle.domain.store.TriggerStore;
import dev.mantle.domain.trigger.Trigger;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;

/** The triggers, at most half a second old, so that an event costs no query to find its own. */
@Singleton
public final class TriggerCache {
    private static final long CACHE_NANOS = Duration.ofMillis(500).toNanos();

    /** A request that matches no trigger reloads the cache, but no more often than this. */
    private static final long MISS_NANOS = Duration.ofMillis(20).toNanos();

    private final TriggerStore store;
    private final ReentrantLock loading = new ReentrantLock();
    private volatile Snapshot snapshot = new Snapshot(List.of(), System.nanoTime() - CACHE_NANOS);

    @Inject
    TriggerCache(TriggerStore store) {
        this.store = store;
    }

    public List<Trigger> current() {
        return readSince(System.nanoTime() - CACHE_NANOS, 0);
    }

    public List<Trigger> reload() {
        return readSince(System.nanoTime(), 0);
    }

    public List<Trigger> matching(Predicate<Trigger> wanted) {
        long asked = System.nanoTime();
        List<Trigger> found = current().stream().filter(wanted).toList();
        return found.isEmpty()
                ? readSince(asked, MISS_NANOS).stream().filter(wanted).toList()
                : found;
    }

    /** Callers that arrive during a reload share the next one. */
    private List<Trigger> readSince(long time, long leastGap) {
        if (snapshot.readAt() - time <= 0) {
            loading.lock();
            try {
                if (snapshot.readAt() - time <= 0) {
                    LockSupport.parkNanos(snapshot.readAt() + leastGap - System.nanoTime());
                    long readAt = System.nanoTime();
                    snapshot = new Snapshot(store.all(), readAt);
                }
            } finally {
                loading.unlock();
            }
        }
        return snapshot.triggers();
    }

    private record Snapshot(List<Trigger> triggers, long readAt) {}
}
