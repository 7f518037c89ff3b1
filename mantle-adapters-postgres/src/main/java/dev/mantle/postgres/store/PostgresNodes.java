package dev.mantle.postgres.store;

import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.store.Node;
import dev.mantle.domain.store.NodeStore;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;

final class PostgresNodes implements NodeStore {
    private static final NamedSql NOW = NamedSql.of("select clock_timestamp() as now");

    private static final NamedSql HEARTBEAT = NamedSql.of("""
            with pruned as (
                delete from mantle.nodes where id in (
                    select id from mantle.nodes where expires_at < now() - :retention::interval and id <> :id::uuid
                    for update skip locked)
            )
            insert into mantle.nodes (id, host, actions, started_at, seen_at, expires_at)
            values (:id::uuid, :host, :actions::text[], now(), now(), now() + :valid::interval)
            on conflict (id) do update
            set actions = excluded.actions, seen_at = excluded.seen_at, expires_at = excluded.expires_at""");

    private static final NamedSql REMOVE = NamedSql.of("delete from mantle.nodes where id = :id::uuid");

    // The same test of the host and the actions as "runnable" in claim.sql.
    private static final NamedSql WORKER_FOR = NamedSql.of("""
            select n.id from mantle.unfinished_executions u, mantle.nodes n
            where u.id = :id::uuid and n.expires_at > now() and coalesce(u.pinned_host = n.host, true) and not exists (
                select from unnest(u.actions) needed
                where not array[needed, split_part(needed, '/', 1) || '/*'] && n.actions)
            limit 1""");

    private final TransactionRunner database;

    PostgresNodes(TransactionRunner database) {
        this.database = database;
    }

    @Override
    public Instant now() {
        return database.query(NOW, new SqlArguments(), row -> row.time("now")).get(0);
    }

    @Override
    public void heartbeat(Node worker, Set<String> actions, Duration validFor) {
        SqlArguments arguments = SqlArguments.of("id", worker.id())
                .and("host", worker.host())
                .and("actions", actions)
                .and("valid", validFor)
                .and("retention", RETENTION);
        database.query(HEARTBEAT, arguments, row -> true);
    }

    @Override
    public void remove(Node worker) {
        database.query(REMOVE, SqlArguments.of("id", worker.id()), row -> true);
    }

    @Override
    public boolean hasWorkerFor(ExecutionId execution) {
        return !database.query(WORKER_FOR, SqlArguments.of("id", execution), row -> true)
                .isEmpty();
    }
}
