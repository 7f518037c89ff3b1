package dev.mantle.application.view;

import dev.mantle.domain.store.StoreLifecycle;
import jakarta.inject.Inject;

/** What the server needs to know of the database itself. */
public final class DatabaseStatus {
    private final StoreLifecycle storage;

    @Inject
    DatabaseStatus(StoreLifecycle storage) {
        this.storage = storage;
    }

    /** Throws unless the database is ready for work, as {@link StoreLifecycle#check()} defines it. */
    public void check() {
        storage.check();
    }

    /** Whether the database is one that Mantle runs itself. */
    public boolean isEmbedded() {
        return storage.isEmbedded();
    }
}
