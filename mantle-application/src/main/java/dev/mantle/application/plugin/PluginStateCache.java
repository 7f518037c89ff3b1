package dev.mantle.application.plugin;

import dev.mantle.domain.store.PluginState;
import dev.mantle.domain.store.PluginStore;
import jakarta.inject.Inject;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;

/** This node's copy of the plugins' state, so that a step needs no query. */
final class PluginStateCache {
    private static final long CACHE_NANOS = TimeUnit.MILLISECONDS.toNanos(750);

    private final PluginStore store;
    private final ReentrantLock reading = new ReentrantLock();
    private volatile Map<String, PluginState> states = Map.of();
    private volatile long freshUntil = System.nanoTime();

    @Inject
    PluginStateCache(PluginStore store) {
        this.store = store;
    }

    PluginState of(String plugin) {
        return states.getOrDefault(plugin, PluginState.DEFAULT);
    }

    boolean isEmpty() {
        return states.isEmpty();
    }

    void refresh() {
        if (System.nanoTime() - freshUntil >= 0) {
            read();
        }
    }

    /** Synchronized, so that an older answer never replaces a newer one. */
    void read() {
        reading.lock();
        try {
            states = store.all();
            freshUntil = System.nanoTime() + CACHE_NANOS;
        } finally {
            reading.unlock();
        }
    }
}
