package dev.mantle.postgres.store;

import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.journal.LazyEntryData;
import dev.mantle.domain.store.Checkpoint;
import dev.mantle.domain.store.JournalStore;
import dev.mantle.domain.store.Node;
import dev.mantle.domain.value.Json;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

final class PostgresJournal implements JournalStore {
    // Measuring a large value unpacks it in the server, which costs far less than sending it.
    private static final NamedSql READ_PAGE = NamedSql.of("""
            select path, kind, attempt, key, error, at, bytes,
                case when bytes <= :small or sum(bytes) over (order by position) <= :dataBytes::bigint then data end as data
            from (
                select *, octet_length(data::text) as bytes from (
                    select position, path, kind, attempt, key, error, at, data,
                        sum(pg_column_size(data)) over (order by position) - pg_column_size(data) as stored_before
                    from mantle.indexed_journal_entries
                    where execution_id = :id::uuid and position >= :skipped and position < :skipped + :limit
                        and row_position >= :skipped - 1 and row_position < :skipped + :limit) entries
                where stored_before <= :pageBytes) page
            order by position""");

    private static final NamedSql READ_DATA = NamedSql.of("""
            select data from mantle.indexed_journal_entries
            where execution_id = :id::uuid and position = :position and row_position between :position - 1 and :position""");

    private static final NamedSql ALREADY_WRITTEN = NamedSql.of("""
            select u.id, (select true from mantle.signals where execution_id = u.id and not acknowledged limit 1) as signalled
            from unnest(:stay_id::uuid[], :stay_epoch::bigint[], :stay_length::integer[]) c(id, epoch, length)
            join mantle.unfinished_executions u on u.id = any(array[c.id])
            where u.epoch = c.epoch and u.journal_length = c.length and u.owner is not distinct from :node::uuid""");

    private final TransactionRunner database;
    private final Json json;
    private final Map<CheckpointSql, NamedSql> rendered = new ConcurrentHashMap<>();

    PostgresJournal(TransactionRunner database, Json json) {
        this.database = database;
        this.json = json;
    }

    @Override
    public List<WriteResult> write(List<Checkpoint> checkpoints, Node node) {
        if (checkpoints.isEmpty()) {
            return List.of();
        }
        CheckpointBatch batch = new CheckpointBatch(checkpoints);
        Map<ExecutionId, WriteResult> answers = new HashMap<>();
        collectResults(
                rendered.computeIfAbsent(batch.shape(), CheckpointSql::render), batch.arguments(node, json), answers);

        // A retried write may have raced with its first try. Only a second statement can see that the first try
        // committed.
        List<Checkpoint> perhapsRepeated = checkpoints.stream()
                .filter(checkpoint -> checkpoint.exit() == null
                        && !answers.containsKey(checkpoint.lease().execution()))
                .toList();
        if (!perhapsRepeated.isEmpty()) {
            collectResults(
                    ALREADY_WRITTEN,
                    CheckpointBatch.fences(SqlArguments.of("node", node.id()), "stay", perhapsRepeated),
                    answers);
        }
        return checkpoints.stream()
                .map(checkpoint -> answers.getOrDefault(checkpoint.lease().execution(), WriteResult.LOST))
                .toList();
    }

    private void collectResults(NamedSql sql, SqlArguments arguments, Map<ExecutionId, WriteResult> answers) {
        database.query(
                        sql,
                        arguments,
                        row -> Map.entry(
                                row.id("id"), row.flag("signalled") ? WriteResult.SIGNALLED : WriteResult.COMMITTED))
                .forEach(answer -> answers.put(answer.getKey(), answer.getValue()));
    }

    @Override
    public List<PageEntry> readPage(ExecutionId id, int skipped, long dataBytes) {
        SqlArguments arguments = SqlArguments.of("id", id)
                .and("skipped", skipped)
                .and("limit", PAGE_ENTRIES)
                .and("pageBytes", PAGE_BYTES)
                .and("small", SMALL_DATA_BYTES)
                .and("dataBytes", dataBytes);
        return database.query(READ_PAGE, arguments, EntryRows::read);
    }

    @Override
    public Optional<Map<String, @Nullable Object>> readData(LazyEntryData.Address address) {
        SqlArguments arguments = SqlArguments.of("id", address.execution()).and("position", address.position());
        return database.query(READ_DATA, arguments, row -> row.map("data")).stream()
                .findFirst();
    }
}
