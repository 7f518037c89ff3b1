package dev.mantle.postgres.store;

import java.sql.SQLException;
import java.time.Instant;

/** The pieces of SQL with which statements write their own audit events. */
final class AuditSql {
    static final String INSERT = """
            insert into mantle.stored_audit_events
                (timestamp, actor, action, resource_type, resource_id, before_state, after_state, metadata, execution_id)
            """;

    private static final NamedSql CLEANED = NamedSql.of(INSERT + """
            values (:at::timestamptz, :actor, :action, 'cleanup', :table, null, null,
                json_build_object('removed', :removed::integer), null)""");

    private AuditSql() {}

    static void cleaned(SqlSession session, String action, String table, int removed, String actor, Instant at)
            throws SQLException {
        if (removed > 0) {
            session.execute(CLEANED.with(SqlArguments.of("at", at)
                    .and("actor", actor)
                    .and("action", action)
                    .and("table", table)
                    .and("removed", removed)));
        }
    }
}
