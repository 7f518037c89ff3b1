package dev.mantle.domain.store;

import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.journal.JournalEntry;
import java.util.List;

/** Keeps the executions' journals. */
public interface JournalStore {
    /**
     * Commits checkpoints of different executions in one statement, with an audit event for each entry whose kind has
     * one. A checkpoint is written only if its lease is still held and its position is the journal's length; it then
     * renews the lease. Repeating one that was committed changes nothing, and is answered as the first time unless it
     * let go of the execution, in which case it may be answered with {@link WriteResult#LOST}.
     *
     * @return in the same order
     */
    List<WriteResult> write(List<Checkpoint> checkpoints, Node node);

    /** In the order written. */
    default List<JournalEntry> read(ExecutionId id) {
        return read(id, 0);
    }

    /** Those after the first {@code skipped}. */
    List<JournalEntry> read(ExecutionId id, int skipped);

    /** What became of a checkpoint. */
    enum WriteResult {
        COMMITTED,
        /** Committed, and the execution has signals that are not acknowledged, by this checkpoint either. */
        SIGNALLED,
        /** The node no longer owns the execution, and nothing was changed. */
        LOST
    }
}
