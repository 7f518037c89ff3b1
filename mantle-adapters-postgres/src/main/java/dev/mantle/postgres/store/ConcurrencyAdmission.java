package dev.mantle.postgres.store;

import static java.util.Objects.requireNonNullElse;

import dev.mantle.domain.definition.ConcurrencyLimit;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Enforces {@code max_parallel_executions}. An execution is admitted only under its workflow's advisory lock. */
final class ConcurrencyAdmission {
    private static final String ADMITTED = """
            (select count(*) from mantle.unfinished_executions where workflow = w.workflow and (admission = 'admitted') is true)""";

    // Skips from one workflow's queue to the next, reading only the head of each.
    private static final NamedSql QUEUES_WITH_ROOM = NamedSql.of("""
            with recursive due as (
                update mantle.unfinished_executions
                set admission = case when max_parallel is null then 'admitted' else 'queued' end
                where id = any(array(
                    select id from mantle.unfinished_executions
                    where admission = 'deferred' and not_before <= :now::timestamptz for no key update skip locked))
                returning workflow, admission
            ), head as (
                (select workflow, max_parallel from mantle.unfinished_executions
                where admission = 'queued' order by workflow, created_at, id limit 1)
                union all
                select next.* from head, lateral (
                    select workflow, max_parallel from mantle.unfinished_executions
                    where admission = 'queued' and workflow > head.workflow order by workflow, created_at, id limit 1) next
            )
            select workflow from head w where max_parallel > %s
            union select workflow from due where admission = 'queued'""".formatted(ADMITTED));

    private static final NamedSql LOAD = NamedSql.of("""
            select workflow, %s as admitted, (
                select max_parallel from mantle.unfinished_executions
                where admission = 'queued' and workflow = w.workflow order by created_at, id limit 1) as head_limit
            from unnest(:workflows::text[]) w(workflow)""".formatted(ADMITTED));

    private static final NamedSql ADMIT = NamedSql.of("""
            with front as (
                select id, created_at, max_parallel, row_number() over (order by created_at, id) as place
                from (
                    select id, created_at, max_parallel from mantle.unfinished_executions
                    where admission = 'queued' and workflow = :workflow order by created_at, id limit :room) queue
            ), fitting as materialized (
                select id, bool_and(:admitted + place <= max_parallel) over (order by place) as fits from front
            )
            update mantle.unfinished_executions u set admission = 'admitted'
            from fitting f where f.fits and u.id = any(array[f.id]) and (u.admission = 'queued') is true""");

    private ConcurrencyAdmission() {}

    static void admitQueued(TransactionRunner database, Instant now) {
        List<String> workflows =
                database.query(QUEUES_WITH_ROOM, SqlArguments.of("now", now), row -> row.text("workflow"));
        if (!workflows.isEmpty()) {
            database.transaction(PlannerSettings.BY_KEY, session -> {
                // Executions further back in the queue may have been started under a higher limit than the head.
                List<WorkflowLoad> loads = lock(session, workflows);
                while (admitQueueHeads(session, loads)) {
                    loads = loads(session, workflows);
                }
                return loads;
            });
        }
    }

    /** Locks these workflows until the transaction ends, and tells how full they are. */
    static List<WorkflowLoad> lock(SqlSession session, Collection<String> workflows) throws SQLException {
        session.lock("admission", workflows);
        return loads(session, workflows);
    }

    private static List<WorkflowLoad> loads(SqlSession session, Collection<String> workflows) throws SQLException {
        return session.query(
                LOAD,
                SqlArguments.of("workflows", workflows),
                row -> new WorkflowLoad(
                        row.text("workflow"), row.integer("admitted"), row.integerOrNull("head_limit")));
    }

    private static boolean admitQueueHeads(SqlSession session, List<WorkflowLoad> loads) throws SQLException {
        boolean any = false;
        for (WorkflowLoad load : loads) {
            int room = requireNonNullElse(load.headLimit(), 0) - load.admitted();
            if (room > 0) {
                session.execute(ADMIT.with(SqlArguments.of("workflow", load.workflow())
                        .and("room", room)
                        .and("admitted", load.admitted())));
                any = true;
            }
        }
        return any;
    }

    /**
     * How full a workflow is.
     *
     * @param headLimit the limit of the first in its queue, or null if none is queued
     */
    record WorkflowLoad(
            String workflow, int admitted, @Nullable Integer headLimit) {
        boolean admits(@Nullable ConcurrencyLimit limit) {
            return limit == null || (headLimit == null && admitted < limit.max());
        }

        WorkflowLoad plusAdmitted() {
            return new WorkflowLoad(workflow, admitted + 1, headLimit);
        }

        WorkflowLoad plusQueued(ConcurrencyLimit limit) {
            return new WorkflowLoad(workflow, admitted, requireNonNullElse(headLimit, limit.max()));
        }
    }
}
