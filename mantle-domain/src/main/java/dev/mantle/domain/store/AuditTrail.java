package dev.mantle.domain.store;

import dev.mantle.domain.audit.AuditEvent;
import dev.mantle.domain.audit.AuditQuery;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Reads and prunes the audit trail. The other stores write it, in the transactions that make the changes. */
public interface AuditTrail {
    /** Events younger than this cannot be removed. */
    Duration MIN_RETENTION = Duration.ofDays(30);

    /** Newest first, in the order of writing. */
    List<AuditEvent> list(AuditQuery query);

    /** Removes up to {@code limit} events from before then, records {@code audit.cleaned} if there were any, and counts them. */
    int prune(Instant before, int limit, String actor, Instant at);
}
