package dev.mantle.cli.api;

import com.google.inject.Binder;
import com.google.inject.Module;
import dev.mantle.domain.Internal;
import dev.mantle.domain.store.JournalStore;
import java.util.List;
import java.util.Optional;

/** What must not happen in the public API. */
public interface Leaky extends Module {
    Optional<List<? extends JournalStore>> journals(int limit);

    @Internal
    @Override
    void configure(Binder binder);
}
