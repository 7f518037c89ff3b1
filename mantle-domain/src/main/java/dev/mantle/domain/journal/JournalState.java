package dev.mantle.domain.journal;

import dev.mantle.domain.execution.StepExecution;
import dev.mantle.domain.execution.StepStatus;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A journal folded by path, so that a step's result costs the same to find however long the journal is. */
public final class JournalState {
    private final Map<StepPath, StepRecord> records = new LinkedHashMap<>();
    private int length;

    public JournalState(List<JournalEntry> entries) {
        entries.forEach(this::apply);
    }

    public StepRecord apply(JournalEntry entry) {
        StepRecord record = records.computeIfAbsent(entry.path(), StepRecord::new);
        record.apply(entry, length++);
        return record;
    }

    public int length() {
        return length;
    }

    /** Whether anything has been written under exactly this path. */
    public boolean has(StepPath path) {
        return records.containsKey(path);
    }

    /** What has been written under this path so far, which may be nothing. */
    public StepRecord at(StepPath path) {
        StepRecord record = records.get(path);
        return record == null ? new StepRecord(path) : record;
    }

    /** The steps, in the order in which they began. Paths that hold only decisions are left out. */
    public Stream<StepRecord> steps() {
        return records.values().stream().filter(record -> record.status() != StepStatus.PENDING);
    }

    public List<StepExecution> view() {
        return steps().map(StepRecord::view).toList();
    }
}
