package dev.mantle.domain.store;

import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.journal.JournalEntry;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What an owner commits for one execution at one time.
 *
 * @param position how many entries the journal holds before these
 * @param acknowledged the keys of signals that the owner has taken in
 * @param exit set when the owner lets go of the execution with this write
 */
public record Checkpoint(
        Lease lease,
        int position,
        List<JournalEntry> entries,
        List<String> acknowledged,
        @Nullable Exit exit) {
    /** How an owner lets go. */
    public sealed interface Exit {}

    /**
     * The execution goes on later, on any node: at {@code wakeAt}, or when it has a signal that is not acknowledged.
     *
     * @param waiting whether its status becomes waiting, with the audit event {@code execution.waiting}; else it stays
     *     running
     */
    public record Release(boolean waiting, @Nullable Instant wakeAt, Instant at) implements Exit {}

    /**
     * The execution has ended, with the audit event {@code execution.<status>}. Its parent, if it has one, gets the
     * signal {@link Signal#childEnded}, with no data and no audit event.
     */
    public record End(
            ExecutionStatus status,
            Map<String, @Nullable Object> outputs,
            @Nullable String error,
            String actor,
            Instant at)
            implements Exit {}
}
