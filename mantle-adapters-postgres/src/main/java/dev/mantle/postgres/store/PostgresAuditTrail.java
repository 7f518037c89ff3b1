package dev.mantle.postgres.store;

import dev.mantle.domain.audit.AuditEvent;
import dev.mantle.domain.audit.AuditQuery;
import dev.mantle.domain.store.AuditTrail;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

final class PostgresAuditTrail implements AuditTrail {
    private static final long FIRST_WINDOW = 4_096;
    private static final long MAX_WINDOW = 1 << 22;

    private static final NamedSql LAST_ID = NamedSql.of("select last_value from mantle.audit_events_id_seq");

    // The table's trigger refuses to delete an event less than 30 days old by the database's clock.
    private static final NamedSql PRUNE = NamedSql.of("""
            with removed as (
                delete from mantle.audit_events where ctid = any(array(
                    select ctid from mantle.audit_events
                    where timestamp < least(:before::timestamptz, now() - :retention::interval) limit :limit))
                returning id
            )
            select count(*) from removed""");

    private final TransactionRunner database;
    private final Supplier<JooqRenderer> jooq;

    PostgresAuditTrail(TransactionRunner database, Supplier<JooqRenderer> jooq) {
        this.database = database;
        this.jooq = jooq;
    }

    /** No index gives the events in order, so this sorts a window of the newest ids, and then ever wider ones below. */
    @Override
    public List<AuditEvent> list(AuditQuery query) {
        JooqRenderer renderer = jooq.get();
        AuditFilter filter = new AuditFilter(query);
        if (filter.isOfOneExecution()) {
            return events(renderer.render(filter.ofOneExecution()));
        }
        List<AuditEvent> events = new ArrayList<>();
        long top = database.query(
                        PlannerSettings.BY_VALUES, LAST_ID.with(new SqlArguments()), row -> row.number("last_value"))
                .get(0);
        top = query.before() == null ? top : Math.min(top, query.before());
        for (long width = FIRST_WINDOW;
                top > 0 && events.size() < query.limit();
                width = Math.min(width * 8, MAX_WINDOW)) {
            events.addAll(events(renderer.render(filter.between(top - width, top, query.limit() - events.size()))));
            top -= width;
        }
        return events;
    }

    @Override
    public int prune(Instant before, int limit, String actor, Instant at) {
        SqlArguments arguments = SqlArguments.of("before", before)
                .and("retention", MIN_RETENTION)
                .and("limit", limit);
        return database.transaction(PlannerSettings.BY_RANGE, session -> {
            int removed =
                    session.query(PRUNE, arguments, row -> row.integer("count")).get(0);
            AuditSql.cleaned(session, "audit.cleaned", "audit_events", removed, actor, at);
            return removed;
        });
    }

    private List<AuditEvent> events(NamedSql.Bound query) {
        return database.query(
                PlannerSettings.BY_RANGE,
                query,
                row -> new AuditEvent(
                        row.number("id"),
                        row.time("timestamp"),
                        row.text("actor"),
                        row.text("action"),
                        row.text("resource_type"),
                        row.text("resource_id"),
                        row.mapOrNull("before_state"),
                        row.mapOrNull("after_state"),
                        row.mapOrNull("metadata"),
                        row.idOrNull("execution_id")));
    }
}
