package dev.mantle.postgres.store;

import static java.util.Objects.requireNonNullElse;

import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.store.NewExecution;
import dev.mantle.domain.store.StoredExecution;
import dev.mantle.domain.value.Json;
import java.util.Comparator;
import java.util.List;

/** The statement that stores new executions. It returns the ids of those whose id and idempotency key were free. */
final class NewExecutionSql {
    private static final BatchRows ROWS = BatchRows.of(
            "new",
            "id uuid",
            "workflow text",
            "version integer",
            "at timestamptz",
            "root_id uuid",
            "parent_id uuid",
            "resumed_from uuid",
            "hash text",
            "trigger text",
            "origin text",
            "inputs text",
            "actor text",
            "admitted boolean",
            "max_parallel integer",
            "actions text",
            "pinned_host text",
            "owner uuid",
            "lease interval",
            "length integer",
            "not_before timestamptz",
            "if_latest boolean");

    private static final String REUSE = """
            , entry as (select * from %s e where (id in (select id from stored)) is true
            ), reused as (%s)
            """.formatted(EntryRows.ROWS.select(BatchRows.ANY), EntryRows.INSERT);

    private static final String INSERT = """
            with arrival as (
                select *, case when owner is null then 'pending' else 'running' end as status from %s a
                where not if_latest or version = (
                    select version from mantle.workflow_definitions where name = a.workflow order by version desc limit 1)
            ), stored as (
                insert into mantle.workflow_executions (id, workflow, version, status, created_at, started_at, root_id,
                    parent_id, resumed_from, idempotency_hash, trigger, origin, inputs, outputs)
                select id, workflow, version, status, at, case when owner is not null then at end, root_id,
                    parent_id, resumed_from, hash, trigger::json, origin::json, inputs::json, '{}'
                from arrival
                on conflict do nothing
                returning id
            ), accepted as (
                select * from arrival where (id in (select id from stored)) is true
            ), unfinished as (
                insert into mantle.unfinished_executions (id, root_id, workflow, created_at, status, admission, max_parallel,
                    actions, pinned_host, owner, lease_until, journal_length, not_before)
                select id, root_id, workflow, at, status,
                    case when not_before is not null then 'deferred' when admitted then 'admitted' else 'queued' end,
                    max_parallel, actions::text[], pinned_host, owner, now() + lease, length, not_before
                from accepted
            ), audited as (
                %s
                select at, actor, case when resumed_from is null then 'workflow.executed' else 'execution.resumed' end,
                    'workflow_execution', id::text, null, ('{"status":"' || status || '"}')::json,
                    json_build_object('workflow', workflow, 'version', version, 'resumed_from', resumed_from), id
                from accepted
            )%s
            table stored""";

    private static final NamedSql ONE = render(1, "");
    private static final NamedSql MANY = render(BatchRows.ANY, "");
    private static final NamedSql REUSING = render(BatchRows.ANY, REUSE);

    // Keys go in in one order everywhere, or two batches could each wait for the other's.
    private static final Comparator<NewExecutionRow> BY_KEY =
            Comparator.comparing(arrival -> requireNonNullElse(arrival.idempotencyHash(), ""));

    private NewExecutionSql() {}

    private static NamedSql render(int shape, String reuse) {
        return NamedSql.of(INSERT.formatted(ROWS.select(shape), AuditSql.INSERT, reuse));
    }

    static NamedSql.Bound insert(List<NewExecutionRow> unordered, Json json) {
        List<NewExecutionRow> arrivals = unordered.stream().sorted(BY_KEY).toList();
        EntryRows reused = new EntryRows();
        arrivals.forEach(
                arrival -> reused.add(arrival.id(), 0, arrival.execution().reused()));
        List<NewExecution> requests =
                arrivals.stream().map(NewExecutionRow::execution).toList();
        List<StoredExecution> executions =
                requests.stream().map(NewExecution::execution).toList();
        List<ExecutionSummary> summaries =
                executions.stream().map(StoredExecution::summary).toList();
        boolean fresh = requests.stream().allMatch(request -> request.reused().isEmpty());
        return (!fresh ? REUSING : arrivals.size() == 1 ? ONE : MANY)
                .with(reused.arguments(json)
                        .column("new_id", summaries, ExecutionSummary::id)
                        .column("new_workflow", summaries, ExecutionSummary::workflow)
                        .column("new_version", summaries, ExecutionSummary::version)
                        .column("new_at", summaries, ExecutionSummary::createdAt)
                        .column("new_parent_id", summaries, ExecutionSummary::parent)
                        .column("new_resumed_from", summaries, ExecutionSummary::resumedFrom)
                        .column("new_trigger", summaries, summary -> json.write(summary.trigger()))
                        .column(
                                "new_root_id",
                                executions,
                                execution -> execution.origin().root())
                        .column(
                                "new_origin",
                                executions,
                                execution -> json.write(ExecutionRows.value(execution.origin())))
                        .column("new_inputs", executions, execution -> json.write(execution.inputs()))
                        .column("new_actor", requests, NewExecution::actor)
                        .column(
                                "new_max_parallel",
                                requests,
                                request -> request.limit() == null
                                        ? null
                                        : request.limit().max())
                        .column("new_actions", requests, NewExecution::actions)
                        .column("new_not_before", requests, NewExecution::notBefore)
                        .column("new_pinned_host", requests, NewExecution::pinnedHost)
                        .column("new_if_latest", requests, NewExecution::ifLatest)
                        .integers(
                                "new_length",
                                requests,
                                request -> request.reused().size())
                        .column("new_hash", arrivals, NewExecutionRow::idempotencyHash)
                        .column("new_admitted", arrivals, NewExecutionRow::admitted)
                        .column(
                                "new_owner",
                                arrivals,
                                arrival -> arrival.taker() == null
                                        ? null
                                        : arrival.taker().id())
                        .column(
                                "new_lease",
                                arrivals,
                                arrival -> arrival.taker() == null
                                        ? null
                                        : arrival.taker().leaseDuration()));
    }
}
