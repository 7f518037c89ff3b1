package dev.mantle.application.view;

import dev.mantle.domain.store.Storage;
import jakarta.inject.Inject;

/** What the server needs to know of the database itself. */
public final class DatabaseStatus {
    private final Storage storage;

    @Inject
    DatabaseStatus(Storage storage) {
        this.storage = storage;
    }

    /** Throws unless the database is ready for work, as {@link Storage#check()} defines it. */
    public void check() {
        storage.check();
    }

    /** Whether the database is one that Mantle runs itself. */
    public boolean isEmbedded() {
        return storage.isEmbedded();
    }
}
