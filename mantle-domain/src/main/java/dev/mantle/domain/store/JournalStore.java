package dev.mantle.domain.store;

import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.journal.JournalEntry;
import dev.mantle.domain.journal.LazyEntryData;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Keeps the executions' journals. */
public interface JournalStore {
    int PAGE_ENTRIES = 1_000;

    /** A page may end once its data passes this size, so that reading it is quick whatever the journal holds. */
    int PAGE_BYTES = 4 << 20;

    /** Data up to this size costs less to keep than to read again. */
    int SMALL_DATA_BYTES = 1_024;

    /**
     * Commits checkpoints of different executions in one statement, with an audit event for each entry whose kind has
     * one. A checkpoint is written only if its lease is still held and its position is the journal's length; it then
     * renews the lease. Repeating one that was committed changes nothing, and is answered as the first time unless it
     * let go of the execution, in which case it may be answered with {@link WriteResult#LOST}.
     *
     * @return in the same order
     */
    List<WriteResult> write(List<Checkpoint> checkpoints, Node node);

    /**
     * Up to {@link #PAGE_ENTRIES} entries after the first {@code skipped}, in the order written.
     *
     * @param dataBytes an entry comes with its data if the page's data up to and including it is no larger than this,
     *     or if its own is no larger than {@link #SMALL_DATA_BYTES}
     */
    List<PageEntry> readPage(ExecutionId id, int skipped, long dataBytes);

    /** The data of one entry, or nothing if its execution has been removed. */
    Optional<Map<String, @Nullable Object>> readData(LazyEntryData.Address address);

    /**
     * An entry as a page holds it.
     *
     * @param bytes the size of its data as JSON
     * @param hasData false if the data was left out, and an empty map stands in its place
     */
    record PageEntry(JournalEntry entry, long bytes, boolean hasData) {}

    /** What became of a checkpoint. */
    enum WriteResult {
        COMMITTED,
        /** Committed, and the execution has signals that are not acknowledged, by this checkpoint either. */
        SIGNALLED,
        /** The node no longer owns the execution, and nothing was changed. */
        LOST
    }
}
