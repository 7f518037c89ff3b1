package dev.mantle.postgres.store;

import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.journal.JournalEntry;
import dev.mantle.domain.value.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The entries of a batch of checkpoints as rows of {@code journal_rows}, where a start shares the row before it. */
final class JournalRows {
    private static final int NO_ATTEMPT = -1;

    private final List<EntryRows.PositionedEntry> rows = new ArrayList<>();
    private final List<@Nullable JournalEntry> starts = new ArrayList<>();

    void add(ExecutionId execution, int position, List<JournalEntry> entries) {
        String id = execution.toString();
        int index = 0;
        while (index < entries.size()) {
            rows.add(new EntryRows.PositionedEntry(id, position + index, entries.get(index)));
            index++;
            starts.add(index < entries.size() && fitsStartColumns(entries.get(index)) ? entries.get(index++) : null);
        }
    }

    private static boolean fitsStartColumns(JournalEntry entry) {
        return entry.kind() == JournalEntry.Kind.STARTED && entry.key() == null && entry.error() == null;
    }

    int size() {
        return rows.size();
    }

    SqlArguments arguments(Json json) {
        int[] attempts = new int[starts.size()];
        for (int index = 0; index < attempts.length; index++) {
            JournalEntry start = starts.get(index);
            attempts[index] = start == null ? NO_ATTEMPT : start.attempt();
        }
        return EntryRows.columns(rows)
                .column("entry_data", rows, row -> json.write(row.entry().data()))
                .and("entry_start_attempt", attempts)
                .and("entry_start_at", ofStarts(JournalEntry::at))
                .and("entry_start_path", ofStarts(start -> start.path().value()))
                .and("entry_start_data", ofStarts(start -> json.write(start.data())));
    }

    private List<@Nullable Object> ofStarts(Function<JournalEntry, Object> column) {
        List<@Nullable Object> values = new ArrayList<>(starts.size());
        for (JournalEntry start : starts) {
            values.add(start == null ? null : column.apply(start));
        }
        return values;
    }
}
