package dev.mantle.application.contract;

import dev.mantle.application.heap.NodeMemory;
import dev.mantle.application.journal.JournalReader;
import dev.mantle.application.settings.EngineSettings;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.journal.JournalEntry;
import dev.mantle.domain.store.JournalStore;
import java.util.List;

/** Reads a whole journal from a store. */
public final class Journals {
    private Journals() {}

    public static List<JournalEntry> read(JournalStore store, ExecutionId id) {
        return new JournalReader(store, new NodeMemory(EngineSettings.defaults())).read(id, 0, Long.MAX_VALUE);
    }
}
