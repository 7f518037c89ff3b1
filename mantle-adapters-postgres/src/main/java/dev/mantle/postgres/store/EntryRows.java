package dev.mantle.postgres.store;

import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.journal.JournalEntry;
import dev.mantle.domain.journal.LazyEntryData;
import dev.mantle.domain.journal.StepPath;
import dev.mantle.domain.store.JournalStore;
import dev.mantle.domain.value.Json;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Journal entries of any number of executions, one in each of a statement's {@code @entry} rows. */
final class EntryRows {
    private final List<PositionedEntry> rows = new ArrayList<>();

    void add(ExecutionId execution, int position, List<JournalEntry> entries) {
        String id = execution.toString();
        int next = position;
        for (JournalEntry entry : entries) {
            rows.add(new PositionedEntry(id, next++, entry));
        }
    }

    /** Data that was left in the database is named by where it stands. */
    SqlArguments reuseArguments(Json json) {
        return columns(rows)
                .column(
                        "entry_data",
                        rows,
                        row -> row.source().isPresent()
                                ? null
                                : json.write(row.entry().data()))
                .column(
                        "entry_source_id",
                        rows,
                        row -> row.source()
                                .map(LazyEntryData.Address::execution)
                                .orElse(null))
                .column(
                        "entry_source_position",
                        rows,
                        row -> row.source().map(LazyEntryData.Address::position).orElse(null));
    }

    /** All that an entry has but its data. */
    static SqlArguments columns(List<PositionedEntry> rows) {
        return new SqlArguments()
                .column("entry_id", rows, PositionedEntry::id)
                .integers("entry_position", rows, PositionedEntry::position)
                .column("entry_at", rows, row -> row.entry().at())
                .integers("entry_attempt", rows, row -> row.entry().attempt())
                .column("entry_path", rows, row -> row.entry().path().value())
                .column("entry_kind", rows, row -> name(row.entry().kind()))
                .column("entry_key", rows, row -> row.entry().key())
                .column("entry_error", rows, row -> row.entry().error());
    }

    static String name(JournalEntry.Kind kind) {
        return kind.name().toLowerCase(Locale.ROOT);
    }

    static JournalStore.PageEntry read(ResultRow row) throws SQLException {
        Map<String, @Nullable Object> data = row.mapOrNull("data");
        JournalEntry entry = new JournalEntry(
                new StepPath(row.text("path")),
                JournalEntry.Kind.valueOf(row.text("kind").toUpperCase(Locale.ROOT)),
                row.integer("attempt"),
                row.textOrNull("key"),
                data == null ? Map.of() : data,
                row.textOrNull("error"),
                row.time("at"));
        return new JournalStore.PageEntry(entry, row.number("bytes"), data != null);
    }

    record PositionedEntry(String id, int position, JournalEntry entry) {
        Optional<LazyEntryData.Address> source() {
            return entry.data() instanceof LazyEntryData stored ? Optional.of(stored.address()) : Optional.empty();
        }
    }
}
