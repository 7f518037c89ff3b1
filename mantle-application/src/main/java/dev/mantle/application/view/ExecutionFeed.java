package dev.mantle.application.view;

import dev.mantle.application.journal.JournalReader;
import dev.mantle.domain.NotFoundException;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.execution.StepExecution;
import dev.mantle.domain.journal.JournalEntry;
import dev.mantle.domain.journal.JournalState;
import dev.mantle.domain.journal.StepRecord;
import dev.mantle.domain.store.ExecutionStore;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Follows one execution, reading only the part of its journal that is new. */
public final class ExecutionFeed {
    private final ExecutionStore executions;
    private final JournalReader journal;
    private final ExecutionId id;
    private final JournalState state = new JournalState(List.of());

    ExecutionFeed(ExecutionStore executions, JournalReader journal, ExecutionId id) {
        this.executions = executions;
        this.journal = journal;
        this.id = id;
    }

    /** What has changed since the last call. The status is read first, so a finished one comes with the last steps. */
    public News next() {
        ExecutionStatus status = Optional.ofNullable(
                        executions.statuses(List.of(id)).get(id))
                .orElseThrow(() -> new NotFoundException("execution " + id + " has been removed"));
        Set<StepRecord> changed = new LinkedHashSet<>();
        for (JournalEntry entry : journal.read(id, state.length(), 0)) {
            StepRecord record = state.apply(entry);
            if (entry.kind() != JournalEntry.Kind.DECISION) {
                changed.add(record);
            }
        }
        return new News(status, changed.stream().map(StepRecord::view).toList());
    }

    /** The execution's status, and its changed steps as they stand. */
    public record News(ExecutionStatus status, List<StepExecution> steps) {}
}
