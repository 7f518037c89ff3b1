package dev.mantle.application.journal;

import dev.mantle.application.heap.NodeMemory;
import dev.mantle.domain.NotFoundException;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.journal.JournalEntry;
import dev.mantle.domain.journal.StoredData;
import dev.mantle.domain.store.JournalStore;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a journal in pages. Large data stays in the database, and is read when it is used. */
@Singleton
public final class JournalReader {
    private final JournalStore store;
    private final NodeMemory memory;

    @Inject
    public JournalReader(JournalStore store, NodeMemory memory) {
        this.store = store;
        this.memory = memory;
    }

    /** For a reader that looks at few of the outputs. */
    public List<JournalEntry> readLazily(ExecutionId id) {
        return read(id, 0, 0);
    }

    /** For a caller that may look at every output, and keep them. Only what would not fit in the heap is left out. */
    public List<JournalEntry> readEagerly(ExecutionId id) {
        return read(id, 0, memory.eagerReadBytes());
    }

    /** The entries after the first {@code skipped}, with up to {@code eagerBytes} of large data. */
    public List<JournalEntry> read(ExecutionId id, int skipped, long eagerBytes) {
        List<JournalEntry> entries = new ArrayList<>();
        forEach(id, skipped, eagerBytes, (address, bytes) -> readData(address), entries::add);
        return entries;
    }

    /** The same, one at a time. The reader is asked for the data that was left out, when that is used. */
    public void forEach(
            ExecutionId id, int skipped, long eagerBytes, DataReader reader, Consumer<JournalEntry> action) {
        int position = skipped;
        long left = eagerBytes;
        List<JournalStore.PageEntry> page;
        do {
            page = store.readPage(id, position, left);
            for (JournalStore.PageEntry stored : page) {
                StoredData.Address address = new StoredData.Address(id, position++);
                long bytes = stored.bytes();
                left -= stored.hasData() ? Math.min(left, bytes) : 0;
                action.accept(
                        stored.hasData()
                                ? stored.entry()
                                : stored.entry()
                                        .withData(StoredData.at(address, bytes, () -> reader.read(address, bytes))));
            }
        } while (page.size() == JournalStore.PAGE_ENTRIES);
    }

    /** Reads one entry's data, or throws {@link NotFoundException} if the execution has been removed. */
    public Map<String, @Nullable Object> readData(StoredData.Address address) {
        return store.readData(address)
                .orElseThrow(() -> new NotFoundException("execution " + address.execution() + " has been removed"));
    }

    /** Reads one entry's data, whose size is known. */
    public interface DataReader {
        Map<String, @Nullable Object> read(StoredData.Address address, long bytes);
    }
}
