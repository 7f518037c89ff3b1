package dev.mantle.postgres.store;

/**
 * The statement that takes executions. Each way of being ready has a search of its own, on an index that holds only
 * such rows, so that executions that sleep or queue cost nothing.
 */
final class ClaimSql {
    private static final String IN_FAMILY = "(u.id = any(:families::uuid[]) or u.root_id = any(:families::uuid[]))";
    private static final String RUNNABLE = """
            (:any and coalesce(u.pinned_host = :host, true) and (u.actions <@ :actions::text[] or not exists (
                select from unnest(u.actions) needed
                where not array[needed, split_part(needed, '/', 1) || '/*'] && :actions::text[])))""";

    private static final String PENDING = "u.status = 'pending' and u.admission = 'admitted'";
    private static final String DUE = "u.wake_at <= :now::timestamptz";
    private static final String LAPSED = ":adopt and u.owner is not null and u.lease_until <= now()";

    private static final String TAKE = "limit :limit for no key update of u skip locked";
    private static final String TABLE = "mantle.unfinished_executions u";

    // A family is found from its own side, since the ready executions of others may be many.
    private static final String OF_FAMILIES = """
            select u.id, u.status, u.owner,
                case when u.status = 'pending' then u.created_at else u.wake_at end as since
            from (
                select unnest(:families::uuid[]) as id
                union
                select id from mantle.unfinished_executions where root_id = any(:families::uuid[]) and root_id <> id
            ) f join %s on u.id = any(array[f.id])
            where ((%s) or %s) is true
            order by since, u.id %s""".formatted(TABLE, PENDING, DUE, TAKE);

    private static final String SIGNALLED = """
            select u.id, u.status, u.owner, s.since
            from (
                select execution_id, min(sent_at) as since from mantle.signals where not acknowledged group by execution_id
            ) s join %s on u.id = any(array[s.execution_id])
            where u.owner is null and (%s or %s) is true
            order by s.since %s""".formatted(TABLE, RUNNABLE, IN_FAMILY, TAKE);

    static final NamedSql CLAIM = NamedSql.of("""
            with pending as (%s
            ), due as (%s
            ), lapsed as (%s
            ), of_families as (%s
            ), signalled as (%s
            ), chosen as (
                select id, status as was, owner is not null as lapsed, min(since) as since
                from (table pending union all table due union all table lapsed union all table of_families
                    union all table signalled) ready
                group by 1, 2, 3 order by since, id limit :limit
            ), taken as (
                update mantle.unfinished_executions u
                set owner = :node::uuid, epoch = u.epoch + 1, lease_until = now() + :lease::interval, wake_at = null,
                    status = 'running', adoptions = u.adoptions + c.lapsed::integer,
                    admission = case u.admission when 'admitted' then 'admitted' else 'bypassed' end
                from chosen c where u.id = any(array[c.id])
                returning c.*, u.epoch, u.adoptions, u.journal_length
            ), started as (
                update mantle.workflow_executions e
                set status = 'running', started_at = coalesce(e.started_at, :now::timestamptz)
                from taken t where e.id = any(array[t.id])
                returning %s, t.since, t.epoch, t.adoptions, t.journal_length
            ), audited as (
                %s
                select :now::timestamptz, 'engine',
                    case when lapsed then 'execution.adopted' when was = 'pending' then 'execution.started'
                        else 'execution.woken' end,
                    'workflow_execution', id::text, ('{"status":"' || was || '"}')::json, '{"status":"running"}', null, id
                from taken where lapsed or was <> 'running'
            ), unheard as (
                -- Signals whose execution ended before it took them in would stay in the index for good.
                update mantle.signals set acknowledged = true where ctid = any(array(
                    select ctid from mantle.signals s
                    where not acknowledged and (select true from mantle.unfinished_executions where id = s.execution_id) is null
                    for no key update skip locked))
            )
            select *, journal_length = 0 and (select true from mantle.signals where execution_id = e.id limit 1) is null as fresh
            from started e order by since, id""".formatted(
                    search(":any and " + PENDING, RUNNABLE, "u.created_at"),
                    search(":any and " + DUE, RUNNABLE, "u.wake_at"),
                    search(LAPSED, RUNNABLE + " or " + IN_FAMILY, "u.lease_until"),
                    OF_FAMILIES,
                    SIGNALLED,
                    "e." + ExecutionRows.STORED.replace(", ", ", e."),
                    AuditSql.INSERT));

    private ClaimSql() {}

    private static String search(String ready, String wanted, String since) {
        return "select u.id, u.status, u.owner, %s as since from %s where %s and (%s) is true order by since, u.id %s"
                .formatted(since, TABLE, ready, wanted, TAKE);
    }
}
