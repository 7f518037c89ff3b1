package dev.mantle.application.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.mantle.domain.audit.AuditEvent;
import dev.mantle.domain.audit.AuditQuery;
import dev.mantle.domain.definition.WorkflowSource;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.journal.JournalEntry;
import dev.mantle.domain.store.Checkpoint;
import dev.mantle.domain.store.Lease;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

public abstract class AuditTrailContract extends StoreContract {
    private void apply(String name, String actor, Instant at) {
        definitions.add(Map.of(name, new WorkflowSource(name, Map.of())), Map.of(), Map.of(), actor, at);
    }

    private List<String> resources(AuditQuery query) {
        return audit.list(query).stream().map(AuditEvent::resourceId).toList();
    }

    @Test
    void eventsAreListedInTheOrderOfWritingWhateverTheirTimes() {
        apply("a", "ada", at(9));
        apply("b", "bob", at(1));
        apply("c", "ada", at(5));

        assertThat(resources(AuditQuery.latest(2))).containsExactly("c", "b");
        assertThat(resources(AuditQuery.latest(9).byActor("ada"))).containsExactly("c", "a");
        assertThat(resources(AuditQuery.latest(9).since(at(5)))).containsExactly("c", "a");
        assertThat(resources(
                        AuditQuery.latest(9).withAction("workflow.applied").ofResource("workflow_definition", "b")))
                .containsExactly("b");
        assertThat(resources(AuditQuery.latest(9).withAction("step.started"))).isEmpty();
        assertThat(resources(AuditQuery.latest(9).ofResource("step_execution", null)))
                .isEmpty();
        assertThat(resources(AuditQuery.latest(9).withAction("' or true --\0"))).isEmpty();
    }

    @Test
    void anExecutionsEventsIncludeThoseOfItsSteps() {
        Lease lease = running(request());
        write(checkpoint(lease, 0, entry("mine", JournalEntry.Kind.STARTED)));
        write(checkpoint(running(request()), 0, entry("theirs", JournalEntry.Kind.STARTED)));
        String id = lease.execution().toString();

        assertThat(resources(AuditQuery.latest(9).ofResource("workflow_execution", id)))
                .containsExactly("mine", id);
        assertThat(resources(AuditQuery.latest(9).withAction("step.started").ofResource("workflow_execution", id)))
                .containsExactly("mine");
        assertThat(resources(AuditQuery.latest(9).ofResource("workflow_execution", "no id")))
                .isEmpty();
    }

    @Test
    void anOldEventIsFoundBehindManyNewerOnes() {
        apply("old", "ada", T0);
        write(new Checkpoint(
                running(request()),
                0,
                Collections.nCopies(5_000, entry("a", JournalEntry.Kind.STARTED)),
                List.of(),
                null));
        apply("new", "ada", T0);

        assertThat(resources(AuditQuery.latest(9).withAction("workflow.applied")))
                .containsExactly("new", "old");
        assertThat(events().stream().map(AuditEvent::id).toList())
                .hasSize(5_003)
                .isSorted()
                .doesNotHaveDuplicates();
    }

    @Test
    void pruningRemovesOldEventsInBatchesButNeverYoungOnes() {
        Instant now = Instant.now();
        apply("a", "ada", at(1));
        apply("b", "ada", at(2));
        apply("c", "ada", at(3));
        apply("young", "ada", now.minus(Duration.ofDays(29)));

        assertThat(audit.prune(at(3), 1, "bob", now)).isEqualTo(1);
        assertThat(audit.prune(at(3), 9, "bob", now)).isEqualTo(1);
        assertThat(audit.prune(at(3), 9, "bob", now)).isZero();
        assertThat(audit.prune(now, 9, "bob", now)).isEqualTo(1);

        assertThat(events().get(0).resourceId()).isEqualTo("young");
        assertThat(events().subList(1, events().size()))
                .extracting("actor", "action", "resourceType", "resourceId", "metadata")
                .hasSize(3)
                .containsOnly(tuple("bob", "audit.cleaned", "cleanup", "audit_events", Map.of("removed", 1L)));
    }

    @Test
    void pagesFollowEachOtherWithoutAGap() {
        ExecutionId id = ended(request(), ExecutionStatus.COMPLETED, T0);
        pending(request());
        pending(request());

        for (AuditQuery page :
                List.of(AuditQuery.latest(1), AuditQuery.latest(1).ofResource("workflow_execution", id.toString()))) {
            List<AuditEvent> seen = new ArrayList<>();
            for (List<AuditEvent> next = audit.list(page);
                    !next.isEmpty() && seen.size() < 9;
                    next = audit.list(page.before(next.get(0).id()))) {
                seen.addAll(next);
            }
            assertThat(seen)
                    .hasSizeGreaterThan(1)
                    .isEqualTo(audit.list(AuditQuery.latest(9).ofResource(page.resourceType(), page.resourceId())));
        }
    }
}
