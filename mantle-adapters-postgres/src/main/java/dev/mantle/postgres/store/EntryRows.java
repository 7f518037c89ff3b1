package dev.mantle.postgres.store;

import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.journal.JournalEntry;
import dev.mantle.domain.journal.StepPath;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Text;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The journal entries of a batch, of any number of executions, as the arrays of a statement's {@code @entry} rows. */
final class EntryRows {
    private final List<PositionedEntry> rows = new ArrayList<>();

    void add(ExecutionId execution, int position, List<JournalEntry> entries) {
        String id = execution.toString();
        int next = position;
        for (JournalEntry entry : entries) {
            rows.add(new PositionedEntry(id, next++, entry));
        }
    }

    int size() {
        return rows.size();
    }

    SqlArguments arguments(Json json) {
        return new SqlArguments()
                .column("entry_id", rows, PositionedEntry::id)
                .integers("entry_position", rows, PositionedEntry::position)
                .column("entry_at", rows, row -> row.entry().at())
                .integers("entry_attempt", rows, row -> row.entry().attempt())
                .column("entry_path", rows, row -> row.entry().path().value())
                .column("entry_kind", rows, row -> name(row.entry().kind()))
                .column("entry_key", rows, row -> row.entry().key())
                .column("entry_error", rows, row -> row.entry().error())
                .column("entry_data", rows, row -> json.write(row.entry().data()))
                .column("entry_step", rows, row -> row.entry().path().name())
                .column("entry_metadata", rows, row -> metadata(row.entry(), json));
    }

    private static String metadata(JournalEntry entry, Json json) {
        return "{\"path\":" + json.write(Text.storable(entry.path().value())) + ",\"attempt\":" + entry.attempt() + "}";
    }

    static String name(JournalEntry.Kind kind) {
        return kind.name().toLowerCase(Locale.ROOT);
    }

    static JournalEntry read(ResultRow row) throws SQLException {
        return new JournalEntry(
                new StepPath(row.text("path")),
                JournalEntry.Kind.valueOf(row.text("kind").toUpperCase(Locale.ROOT)),
                row.integer("attempt"),
                row.textOrNull("key"),
                row.map("data"),
                row.textOrNull("error"),
                row.time("at"));
    }

    private record PositionedEntry(String id, int position, JournalEntry entry) {}
}
