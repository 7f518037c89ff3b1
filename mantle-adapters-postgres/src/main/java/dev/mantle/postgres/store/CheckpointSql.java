package dev.mantle.postgres.store;

import static java.util.Objects.requireNonNull;

import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.execution.StepStatus;
import dev.mantle.domain.journal.JournalEntry;
import java.util.Arrays;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The statement that commits a batch of checkpoints, without the parts that the batch has no use for. Three parts check
 * the fence, for those that stay, are released and end. Everything else follows from the rows that got through.
 *
 * <p>Each number is a {@linkplain BatchRows#shape shape}. One of the three parts is left out where its number is 0.
 */
record CheckpointSql(int stays, int releases, int ends, int entries, boolean acknowledgements) {
    // The owner is compared in a way that its index cannot serve, which would mean reading all of the node's rows.
    private static final String FENCE = """
            u.id = any(array[c.id]) and u.epoch = c.epoch and u.journal_length = c.position
                and u.owner is not distinct from :node::uuid
            """;

    // "is true" keeps this a hash lookup. As a join it would compare every row with every other.
    private static final String IF_WRITTEN = "where (id in (select id from written)) is true";

    private static final BatchRows STAY_ROWS =
            BatchRows.of("stay", "id uuid", "epoch bigint", "position integer", "length integer", "progressed boolean");

    private static final String STAY = """
            stayed as (
                update mantle.unfinished_executions u
                set journal_length = c.length,
                    lease_until = now() + :lease::interval,
                    adoptions = case when c.progressed then 0 else u.adoptions end
                from %s c
                where %s
                returning u.id
            )""";

    private static final BatchRows RELEASE_ROWS = BatchRows.of(
            "release",
            "id uuid",
            "epoch bigint",
            "position integer",
            "length integer",
            "waiting boolean",
            "wake_at timestamptz",
            "at timestamptz");

    private static final String RELEASE = """
            released as (
                update mantle.unfinished_executions u
                set journal_length = c.length, owner = null, lease_until = null, adoptions = 0, wake_at = c.wake_at,
                    status = case when c.waiting then 'waiting' else u.status end
                from %s c
                where %s
                returning u.id, c.waiting, c.at
            ), suspended as (
                update mantle.workflow_executions e set status = 'waiting'
                from released r where r.waiting and e.id = any(array[r.id])
            )""";

    private static final BatchRows END_ROWS = BatchRows.of(
            "end",
            "id uuid",
            "epoch bigint",
            "position integer",
            "status text",
            "outputs text",
            "error text",
            "actor text",
            "at timestamptz");

    private static final String END = """
            ended as (
                delete from mantle.unfinished_executions u
                using %s c
                where %s
                returning c.*
            ), recorded as (
                update mantle.workflow_executions e
                set status = d.status, unsuccessful = nullif(d.status, 'completed'), outputs = d.outputs::json,
                    error = d.error, completed_at = d.at
                from ended d where e.id = any(array[d.id])
                returning e.id, e.parent_id, e.workflow, d.status, d.at
            ), triggers_told as (
                insert into mantle.trigger_endings (trigger_id, execution_id)
                select t.id, r.id from mantle.triggers t, recorded r
                where t.hears is not null and not t.paused and (r.workflow || ' ' || r.status = any(t.hears)
                    or ('* ' || r.status = any(t.hears) and r.workflow <> t.workflow))
            ), parents_told as (
                insert into mantle.signals (execution_id, key, sent_at, actor, data)
                select r.parent_id, :childEnded || r.id::text, r.at, 'engine', '{}'
                from recorded r
                where r.parent_id is not null and (select true from mantle.unfinished_executions where id = r.parent_id)
                on conflict do nothing
                returning execution_id
            )""";

    private static final String ACKNOWLEDGE = """
            , acknowledgement as (
                select * from unnest(:signalIds::uuid[], :signalKeys::text[]) a(id, key) %s
            ), acknowledged as (
                update mantle.signals s set acknowledged = true
                from acknowledgement a where s.execution_id = any(array[a.id]) and s.key = any(array[a.key])
            )""".formatted(IF_WRITTEN);

    private static final String STEP_EVENTS = """
            select at, 'engine', %s, 'step_execution', step,
                case when kind = 'skipped' or (kind = 'started' and attempt <= 1) then %s else %s end, %s, metadata::json, id
            from entry where kind <> 'decision'
            """.formatted(
                    byKind(kind -> "'" + kind.auditAction() + "'"),
                    state(StepStatus.PENDING),
                    state(StepStatus.RUNNING),
                    byKind(kind -> state(requireNonNull(kind.status()))));

    private static final String RELEASE_EVENTS =
            """
            union all
            select at, 'engine', 'execution.waiting', 'workflow_execution', id::text, %s, %s, null, id
            from released where waiting
            """.formatted(state(ExecutionStatus.RUNNING), state(ExecutionStatus.WAITING));

    private static final String END_EVENTS = """
            union all
            select at, actor, 'execution.' || status, 'workflow_execution', id::text, %s,
                ('{"status":"' || status || '"}')::json, null, id
            from ended
            """.formatted(state(ExecutionStatus.RUNNING));

    // A statement that writes is never run in parallel, so the parts of the union are numbered in their order.
    private static final String WRITE = """
            , entry as (select * from %s e %s
            ), appended as (%s
            ), audited as (%s %s
            )
            select w.id, w.alive and (%s (
                select true from mantle.signals s where s.execution_id = w.id and not s.acknowledged %s limit 1
            ) is true) as signalled
            from written w""";

    NamedSql render() {
        StringJoiner fenced = new StringJoiner(", ", "with ", "");
        StringJoiner written = new StringJoiner(" union all ", ", written as (", ")");
        if (stays != 0) {
            fenced.add(STAY.formatted(STAY_ROWS.select(stays), FENCE));
            written.add("select id, true as alive from stayed");
        }
        if (releases != 0) {
            fenced.add(RELEASE.formatted(RELEASE_ROWS.select(releases), FENCE));
            written.add("select id, true as alive from released");
        }
        if (ends != 0) {
            fenced.add(END.formatted(END_ROWS.select(ends), FENCE));
            written.add("select id, false as alive from ended");
        }
        // A statement does not see its own changes, so the signals that it sends and acknowledges are counted apart.
        String write = WRITE.formatted(
                EntryRows.ROWS.select(entries),
                IF_WRITTEN,
                EntryRows.INSERT,
                AuditSql.INSERT,
                STEP_EVENTS + when(releases != 0, RELEASE_EVENTS) + when(ends != 0, END_EVENTS),
                when(ends != 0, "w.id in (select execution_id from parents_told) or"),
                when(acknowledgements, "and (s.execution_id, s.key) not in (select id, key from acknowledgement)"));
        return NamedSql.of(fenced.toString() + written + when(acknowledgements, ACKNOWLEDGE) + write);
    }

    private static String when(boolean needed, String part) {
        return needed ? part : "";
    }

    private static String state(Object status) {
        return "'{\"status\":\"" + status + "\"}'::json";
    }

    private static String byKind(Function<JournalEntry.Kind, String> sql) {
        return Arrays.stream(JournalEntry.Kind.values())
                .filter(kind -> kind.auditAction() != null)
                .map(kind -> "when '" + EntryRows.name(kind) + "' then " + sql.apply(kind))
                .collect(Collectors.joining(" ", "case kind ", " end"));
    }
}
