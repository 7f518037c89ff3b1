package dev.mantle.postgres.store;

import java.sql.SQLException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The audit event of a change to something that belongs to no execution. */
record StandaloneAuditEvent(String action, String resourceType, String resourceId, String actor, Instant at) {
    private static final NamedSql WRITE = NamedSql.of(AuditSql.INSERT
            + "values (:at::timestamptz, :actor, :action, :type, :id, null, null, :metadata::json, null)");

    void write(SqlSession session, @Nullable String metadata) throws SQLException {
        session.execute(WRITE.with(SqlArguments.of("at", at)
                .and("actor", actor)
                .and("action", action)
                .and("type", resourceType)
                .and("id", resourceId)
                .and("metadata", metadata)));
    }
}
