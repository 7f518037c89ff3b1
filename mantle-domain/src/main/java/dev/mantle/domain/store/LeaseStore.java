package dev.mantle.domain.store;

import dev.mantle.domain.execution.ExecutionId;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides which node runs which execution. Leases run on the database's clock, wake-ups on the engine's. */
public interface LeaseStore {
    /**
     * Takes executions that are ready, longest ready first: those pending and admitted; those released whose wake-up
     * is due; those that nobody holds and that have a signal that is not acknowledged, admitted or not; and those whose
     * lease has lapsed. Each becomes running under a higher epoch. A pending one gets its start time and the audit event
     * {@code execution.started}, a waiting one {@code execution.woken}, and a lapsed one {@code execution.adopted}.
     */
    List<ClaimedExecution> claim(Node node, ClaimFilter wanted, Instant now);

    /**
     * Extends these leases, lapsed or not, without waiting for or deadlocking with a write.
     *
     * @return those that the node still holds
     */
    Set<Lease> renew(Node node, Collection<Lease> leases);

    /** Lets deferred executions go on when their time has come, and admits queued ones, oldest first, as far as each one's limit allows. Cheap when there are none. */
    void admit(Instant now);

    /**
     * What a node is willing to take.
     *
     * @param actions the node's actions, if it takes any execution that needs no other and is pinned to no other host;
     *     null if it takes only the families
     * @param families executions that it takes whatever they need, together with those that have them as their root
     * @param maxAdoptions it takes a lapsed lease only if the execution's adoptions, with this one, are no more than this;
     *     0 to take none. Of those past {@link #PLAIN_ADOPTIONS} it takes just one, the most often adopted. A family's
     *     are taken unless this is 0.
     */
    record ClaimFilter(@Nullable Set<String> actions, Set<ExecutionId> families, int maxAdoptions, int limit) {
        /** An execution that is adopted more often in a row is suspected of killing its process. */
        public static final int PLAIN_ADOPTIONS = 2;

        /** The name, such as {@code acme/*}, that among a node's actions stands for this one and all of its group. */
        public static String groupOf(String action) {
            return action.replaceFirst("(?s)/.*", "") + "/*";
        }
    }

    /**
     * An execution that a node has taken.
     *
     * @param adoptions how often its lease has lapsed since an entry that {@linkplain dev.mantle.domain.journal.JournalEntry.Kind#endsStep() ends a step}
     *     was last written or it was last released
     * @param fresh whether it has no entries and no signals, so that neither need be read
     */
    record ClaimedExecution(Lease lease, StoredExecution execution, int adoptions, boolean fresh) {}

    /** The executions that are pending and admitted, and so wait only for a node. */
    Backlog backlog();

    /** How many there are, and when the oldest was created. */
    record Backlog(long executions, @Nullable Instant oldest) {}
}
