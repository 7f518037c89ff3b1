package dev.mantle.application.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.journal.JournalEntry;
import dev.mantle.domain.store.Checkpoint;
import dev.mantle.domain.store.JournalStore;
import dev.mantle.domain.store.Lease;
import dev.mantle.domain.store.LeaseStore;
import dev.mantle.domain.store.LeaseStore.ClaimFilter;
import dev.mantle.domain.store.LeaseStore.ClaimedExecution;
import dev.mantle.domain.store.Node;
import dev.mantle.domain.store.Signal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

public abstract class LeasesContract extends StoreContract {
    private static final ClaimFilter ONE = new ClaimFilter(Set.of(), Set.of(), Integer.MAX_VALUE, 1);

    @Test
    void aPendingExecutionIsStartedByItsFirstClaim() {
        ExecutionId id = pending(request());

        ClaimedExecution claimed = leases.claim(node, ANYTHING, T0).get(0);

        assertThat(claimed)
                .isEqualTo(new ClaimedExecution(
                        claimed.lease(), executions.find(id).orElseThrow(), 0, true));
        assertThat(summary(id)).extracting("status", "startedAt").containsExactly(ExecutionStatus.RUNNING, T0);
        assertThat(actions()).containsExactly("workflow.executed", "execution.started");
        assertThat(leases.claim(other, ANYTHING, T0)).isEmpty();
        assertThat(write(checkpoint(claimed.lease(), 0))).isEqualTo(JournalStore.WriteResult.COMMITTED);
    }

    @Test
    void aSleeperWakesWhenItIsDueAndKeepsItsStartTime() {
        ExecutionId id = waiting(request(), at(60));
        waiting(request(), null);
        waiting(request(), Instant.MAX);

        assertThat(claim(ANYTHING, at(60).minusNanos(1_000))).isEmpty();
        assertThat(claim(ANYTHING, at(60))).containsExactly(id);
        assertThat(claim(ANYTHING, at(999))).isEmpty();
        assertThat(summary(id)).extracting("status", "startedAt").containsExactly(ExecutionStatus.RUNNING, at(1));
        assertThat(actions()).endsWith("execution.woken");
    }

    @Test
    void aSignalWakesASleeperUntilItIsAcknowledged() {
        ExecutionId id = waiting(request(), at(60));
        signal(id, "a");
        signal(id, "b");

        List<ClaimedExecution> claimed = leases.claim(node, ANYTHING, T0);
        assertThat(claimed).extracting(ClaimedExecution::fresh).containsExactly(false);
        assertThat(claim(ANYTHING, at(60))).isEmpty();

        write(new Checkpoint(
                claimed.get(0).lease(), 0, List.of(), List.of("a", "b"), new Checkpoint.Release(true, null, T0)));
        assertThat(claim(ANYTHING, at(60))).isEmpty();
    }

    @Test
    void theLongestReadyGoFirstWhateverMadeThemReady() {
        ExecutionId lapsed = lapsed(request()).execution();
        ExecutionId late = waiting(request(), at(50));
        ExecutionId pending = pending(request());
        ExecutionId early = waiting(request(), at(2));
        ExecutionId signalled = waiting(request(), at(55));
        signal(signalled, "k");

        assertThat(claim(ONE, at(60))).containsExactly(signalled);
        assertThat(claim(ANYTHING, at(60))).containsExactly(early, pending, late, lapsed);
    }

    @Test
    void aNodeTakesOnlyWhatItCanRun() {
        ExecutionId plain = pending(request().needing("http/request", "odd \"{,}\\"));
        ExecutionId here = pending(request().pinnedTo("alpha"));
        pending(request().needing("http/request", "billing/charge"));
        pending(request().pinnedTo("beta"));
        lapsed(request().pinnedTo("beta"));
        signal(waiting(request().needing("billing/charge"), T0), "k");

        assertThat(claim(
                        new ClaimFilter(Set.of("http/request", "odd \"{,}\\", "more"), Set.of(), Integer.MAX_VALUE, 9),
                        T0))
                .containsExactly(plain, here);
    }

    @Test
    void aNodeTakesItsFamiliesWhateverTheyNeed() {
        ExecutionId root = pending(request().needing("billing/charge").pinnedTo("beta"));
        ExecutionId child = waiting(request().childOf(root).needing("billing/charge"), T0);
        ExecutionId lapsed = lapsed(request().childOf(root)).execution();
        ExecutionId signalled = waiting(request().childOf(root), null);
        ExecutionId namedChild = pending(request().childOf(pending(request())));
        signal(signalled, "k");
        waiting(request().childOf(root), at(1));
        signal(waiting(request(), T0), "k");
        lapsed(request());

        assertThat(claim(new ClaimFilter(null, Set.of(root, child, namedChild), Integer.MAX_VALUE, 9), T0))
                .containsExactlyInAnyOrder(root, child, lapsed, signalled, namedChild);
    }

    @Test
    void aLapsedLeaseIsAdoptedOnlyByANodeThatWantsTo() {
        Lease old = lapsed(request());
        signal(old.execution(), "k");
        running(request());

        assertThat(leases.claim(other, new ClaimFilter(Set.of(), Set.of(old.execution()), 0, 9), T0))
                .isEmpty();
        assertThat(leases.claim(other, ANYTHING, T0))
                .extracting(ClaimedExecution::lease)
                .containsExactly(new Lease(old.execution(), 2));
        assertThat(write(checkpoint(old, 0))).isEqualTo(JournalStore.WriteResult.LOST);
        assertThat(actions()).endsWith("execution.adopted");
    }

    @Test
    void suspectsAreTakenOneAtATimeTheMostOftenAdoptedFirst() {
        Set<ExecutionId> both =
                Stream.generate(() -> lapsed(request()).execution()).limit(2).collect(Collectors.toSet());
        for (int adoption = 1; adoption <= ClaimFilter.PLAIN_ADOPTIONS; adoption++) {
            assertThat(leases.claim(lapsing, ANYTHING, T0)).hasSize(2);
        }
        assertThat(leases.claim(lapsing, new ClaimFilter(Set.of(), Set.of(), ClaimFilter.PLAIN_ADOPTIONS, 9), T0))
                .isEmpty();

        ExecutionId first = adopt().lease().execution();
        assertThat(leases.claim(lapsing, ANYTHING, T0))
                .extracting(claim -> claim.lease().execution())
                .containsExactly(first);
        assertThat(leases.claim(lapsing, new ClaimFilter(Set.of(), Set.of(), 4, 9), T0))
                .singleElement()
                .matches(claim ->
                        claim.adoptions() == 3 && !claim.lease().execution().equals(first));
        assertThat(claim(new ClaimFilter(null, both, 1, 9), T0))
                .as("a caller's own")
                .hasSize(2);
    }

    @Test
    void adoptionsAreCountedUntilAStepEndsOrTheExecutionIsReleased() {
        lapsed(request());
        assertThat(adopt().adoptions()).isEqualTo(1);
        journal.write(List.of(checkpoint(adopt().lease(), 0, entry("a", JournalEntry.Kind.STARTED))), lapsing);

        ClaimedExecution third = adopt();
        assertThat(third)
                .extracting(ClaimedExecution::adoptions, ClaimedExecution::fresh)
                .containsExactly(3, false);
        journal.write(List.of(checkpoint(third.lease(), 1, entry("a", JournalEntry.Kind.FAILED))), lapsing);

        ClaimedExecution afterProgress = adopt();
        assertThat(afterProgress.adoptions()).isEqualTo(1);
        leave(afterProgress.lease(), new Checkpoint.Release(false, T0, T0));
        assertThat(adopt().adoptions()).isZero();
    }

    private ClaimedExecution adopt() {
        return leases.claim(lapsing, ANYTHING, T0).get(0);
    }

    @Test
    void racingNodesNeverTakeTheSameExecution() {
        List<ExecutionId> all = new ArrayList<>();
        for (int i = 0; i < 20; i++) {
            all.addAll(List.of(pending(request()), lapsed(request()).execution(), waiting(request(), T0)));
            all.add(signal(waiting(request(), null), "k").execution());
        }
        Queue<ExecutionId> taken = new ConcurrentLinkedQueue<>();

        race(4, racer -> {
            Node racing = new Node(UUID.randomUUID(), "gamma", Duration.ofHours(1));
            while (taken.size() < all.size()) {
                leases.claim(racing, new ClaimFilter(Set.of(), Set.of(), Integer.MAX_VALUE, 3), T0)
                        .forEach(claimed -> taken.add(claimed.lease().execution()));
            }
            return racer;
        });

        assertThat(taken).containsExactlyInAnyOrderElementsOf(all);
    }

    @Test
    void renewingKeepsTheLeasesThatAreStillHeld() {
        Lease adopted = lapsed(request());
        leases.claim(other, ANYTHING, T0);
        Lease lapsed = lapsed(request());
        Lease ended = running(request());
        complete(ended);
        Lease released = new Lease(waiting(request(), null), 1);

        assertThat(leases.renew(other, List.of(adopted, lapsed))).isEmpty();
        assertThat(leases.renew(node, List.of(adopted, lapsed, ended, released)))
                .containsExactly(lapsed);
        assertThat(leases.claim(other, ANYTHING, T0)).isEmpty();
    }

    @Test
    void renewingAndWritingAtOnceLosesNoLease() {
        List<Lease> held = Stream.generate(() -> running(request())).limit(30).toList();
        List<Lease> backwards = new ArrayList<>(held);
        Collections.reverse(backwards);
        List<Checkpoint> checkpoints =
                held.stream().map(lease -> checkpoint(lease, 0)).toList();

        assertThat(race(
                        2,
                        racer -> IntStream.range(0, 50)
                                .allMatch(round -> racer == 0
                                        ? leases.renew(node, backwards).size() == held.size()
                                        : !journal.write(checkpoints, node).contains(JournalStore.WriteResult.LOST))))
                .containsOnly(true);
    }

    @Test
    void queuedExecutionsAreAdmittedOldestFirstAsPlacesFreeUp() {
        Lease first = running(request().queueingAbove(2));
        waiting(request().queueingAbove(2), null);
        ExecutionId next = pending(request().queueingAbove(2));
        pending(request().queueingAbove(2));
        Lease elsewhere = running(request().workflow("other").queueingAbove(1));
        ExecutionId nextElsewhere = pending(request().workflow("other").queueingAbove(1));
        leases.admit(Instant.EPOCH);
        assertThat(claim(new ClaimFilter(Set.of(), Set.of(next), Integer.MAX_VALUE, 9), T0))
                .isEmpty();

        complete(first);
        complete(elsewhere);
        pending(request().queueingAbove(2).owner(node));
        race(4, racer -> {
            leases.admit(Instant.EPOCH);
            return racer;
        });

        assertThat(claim(ANYTHING, T0)).containsExactly(next, nextElsewhere);
    }

    @Test
    void eachQueuedExecutionIsHeldToItsOwnLimitAndNoneOvertakes() {
        Lease first = running(request().queueingAbove(1));
        List<ExecutionId> queue = Stream.of(1, 9, 2, 9)
                .map(max -> pending(request().queueingAbove(max)))
                .toList();

        complete(first);
        leases.admit(Instant.EPOCH);

        assertThat(claim(ANYTHING, T0)).isEqualTo(queue.subList(0, 2));
    }

    @Test
    void aQueuedExecutionHearsASignalWithoutTakingAPlace() {
        Lease first = running(request().queueingAbove(1));
        ExecutionId cancelled = pending(request().queueingAbove(1));
        ExecutionId next = pending(request().queueingAbove(1));

        signal(cancelled, Signal.CANCEL);
        assertThat(claim(ANYTHING, T0)).containsExactly(cancelled);
        complete(first);
        leases.admit(Instant.EPOCH);

        assertThat(claim(ANYTHING, T0)).containsExactly(next);
    }

    @Test
    protected void theBacklogIsWhatWaitsOnlyForANode() {
        assertThat(leases.backlog()).isEqualTo(new LeaseStore.Backlog(0, null));
        running(request());
        pending(request());
        pending(request());

        assertThat(leases.backlog()).isEqualTo(new LeaseStore.Backlog(2, at(2)));
    }
}
