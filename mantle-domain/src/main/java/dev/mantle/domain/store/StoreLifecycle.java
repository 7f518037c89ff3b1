package dev.mantle.domain.store;

import dev.mantle.domain.MantleException;
import java.util.Map;

/** The life of whatever stands behind the stores. */
public interface StoreLifecycle extends AutoCloseable {
    /**
     * Connects and makes sure of the schema. Called once, before any store is used.
     *
     * @throws MantleException if the database cannot be reached or used
     */
    void open();

    /** Throws unless the database answers, takes writes, and its schema is this version's or a later one's. */
    default void check() {}

    /** Whether the database is one that Mantle runs itself. */
    default boolean isEmbedded() {
        return false;
    }

    /** The number of connections in each state, if the pool is Mantle's own. */
    default Map<String, Integer> pool() {
        return Map.of();
    }

    /** Lets go of everything that it opened. */
    @Override
    void close();
}
