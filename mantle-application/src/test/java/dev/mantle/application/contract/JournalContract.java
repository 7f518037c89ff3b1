package dev.mantle.application.contract;

import static dev.mantle.domain.store.JournalStore.WriteResult.COMMITTED;
import static dev.mantle.domain.store.JournalStore.WriteResult.LOST;
import static dev.mantle.domain.store.JournalStore.WriteResult.SIGNALLED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.mantle.application.heap.NodeMemory;
import dev.mantle.application.journal.JournalReader;
import dev.mantle.application.settings.EngineSettings;
import dev.mantle.domain.audit.AuditEvent;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.journal.JournalEntry;
import dev.mantle.domain.journal.LazyEntryData;
import dev.mantle.domain.journal.StepPath;
import dev.mantle.domain.store.Checkpoint;
import dev.mantle.domain.store.JournalStore;
import dev.mantle.domain.store.Lease;
import dev.mantle.domain.store.Signal;
import dev.mantle.domain.value.Values;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

public abstract class JournalContract extends StoreContract {
    private static final JournalEntry STARTED = entry("fetch", JournalEntry.Kind.STARTED);
    private static final JournalEntry DONE = entry("fetch", JournalEntry.Kind.COMPLETED);
    private static final Checkpoint.Release WAIT = new Checkpoint.Release(true, null, at(8));
    private static final Checkpoint.End FAIL =
            new Checkpoint.End(ExecutionStatus.FAILED, AWKWARD, "it broke", "ada", at(9));

    @Test
    void entriesComeBackInOrderAndUnchanged() {
        Lease lease = running(request());
        JournalEntry decision = new JournalEntry(
                StepPath.ROOT, JournalEntry.Kind.DECISION, 0, "NULL", AWKWARD, "a \"b\" \\ {c},\n😀", at(3));

        assertThat(write(checkpoint(lease, 0, STARTED, DONE))).isEqualTo(COMMITTED);
        assertThat(write(checkpoint(lease, 2, decision))).isEqualTo(COMMITTED);

        assertThat(Journals.read(journal, lease.execution())).containsExactly(STARTED, DONE, decision);
        assertAwkward(Journals.read(journal, lease.execution()).get(2).data());
    }

    @Test
    void aPageHoldsSmallDataAndAsMuchLargeDataAsIsAskedFor() {
        JournalEntry large = DONE.withData(Map.of("text", "x".repeat(100_000)));
        JournalEntry small = DONE.withData(AWKWARD);
        Lease lease = running(request());
        write(checkpoint(lease, 0, large, large, small));
        write(new Checkpoint(lease, 3, Collections.nCopies(JournalStore.PAGE_ENTRIES, STARTED), List.of(), null));

        List<JournalStore.PageEntry> page = journal.readPage(lease.execution(), 0, 150_000);
        assertThat(page).hasSize(JournalStore.PAGE_ENTRIES);
        assertThat(page.subList(0, 3)).extracting(JournalStore.PageEntry::entry).containsExactly(large, DONE, small);
        assertThat(page.subList(0, 3))
                .extracting(JournalStore.PageEntry::hasData)
                .containsExactly(true, false, true);
        assertThat(page.get(1).bytes()).isBetween(100_000L, 100_020L);
        assertThat(journal.readPage(lease.execution(), JournalStore.PAGE_ENTRIES, 0))
                .hasSize(3);
        assertThat(journal.readData(new LazyEntryData.Address(lease.execution(), 1)))
                .contains(large.data());
        assertThat(journal.readData(new LazyEntryData.Address(request().id(), 1)))
                .isEmpty();
    }

    @Test
    void aJournalOfSeveralPagesOfDataIsReadWhole() {
        byte[] noise = new byte[JournalStore.PAGE_BYTES / 2];
        new Random(1).nextBytes(noise);
        List<JournalEntry> entries = Collections.nCopies(4, DONE.withData(Map.of("text", Values.of(noise))));
        Lease lease = running(request());
        write(new Checkpoint(lease, 0, entries, List.of(), null));

        assertThat(Journals.read(journal, lease.execution()).equals(entries)).isTrue();
    }

    @Test
    void aResumeCopiesDataThatWasLeftInTheStore() {
        JournalEntry large = DONE.withData(Map.of("text", "x".repeat(200_000)));
        Lease earlier = running(request());
        write(checkpoint(earlier, 0, STARTED, large));
        JournalReader reader = new JournalReader(journal, new NodeMemory(EngineSettings.defaults()));
        JournalEntry[] lazy = reader.readLazily(earlier.execution()).toArray(JournalEntry[]::new);
        assertThat(lazy[1].data()).isInstanceOf(LazyEntryData.class);

        ExecutionId resumed = pending(request().resuming(earlier.execution(), lazy));
        assertThat(Journals.read(journal, resumed)).containsExactly(STARTED, large);
    }

    @Test
    void theDeepestAndLargestValuesSurvive() {
        Object deep = "x".repeat(10 << 20);
        for (int level = 0; level < Values.MAX_DEPTH; level++) {
            deep = List.of(deep);
        }
        JournalEntry large = new JournalEntry(
                new StepPath("fetch"), JournalEntry.Kind.COMPLETED, 1, null, Map.of("deep", deep), null, T0);
        Lease lease = running(request());

        write(checkpoint(lease, 0, large));

        assertThat(Journals.read(journal, lease.execution()).equals(List.of(large)))
                .isTrue();
    }

    @Test
    void everyKindButADecisionIsAuditedInOrderAndBeforeTheEnd() {
        Lease lease = running(request());
        List<JournalEntry> entries = Arrays.stream(JournalEntry.Kind.values())
                .map(kind -> entry("each[3]/fetch#2", kind))
                .toList();

        write(new Checkpoint(lease, 0, entries, List.of(), FAIL));

        List<AuditEvent> events = events();
        assertThat(events.subList(1, events.size()))
                .extracting("action", "beforeState.status", "afterState.status")
                .containsExactly(
                        tuple("step.started", "pending", "running"),
                        tuple("step.waiting", "running", "waiting"),
                        tuple("step.retrying", "running", "waiting"),
                        tuple("step.completed", "running", "completed"),
                        tuple("step.failed", "running", "failed"),
                        tuple("step.skipped", "pending", "skipped"),
                        tuple("step.cancelled", "running", "cancelled"),
                        tuple("execution.failed", "running", "failed"));
        assertThat(events.get(1))
                .extracting("timestamp", "actor", "resourceType", "resourceId", "metadata", "executionId")
                .containsExactly(
                        T0,
                        "engine",
                        "step_execution",
                        "fetch",
                        Map.of("path", "each[3]/fetch#2", "attempt", 1L),
                        lease.execution());
        assertThat(events.get(8))
                .extracting("timestamp", "actor", "resourceType", "resourceId")
                .containsExactly(
                        at(9), "ada", "workflow_execution", lease.execution().toString());
    }

    @Test
    void aWriteThatFailsTheFenceChangesNothing() {
        Lease lease = running(request());
        signal(lease.execution(), "k");
        for (Checkpoint.Exit leave : Arrays.asList(null, WAIT, FAIL)) {
            assertThat(write(new Checkpoint(new Lease(lease.execution(), 2), 0, List.of(STARTED), List.of("k"), leave)))
                    .isEqualTo(LOST);
            assertThat(write(new Checkpoint(lease, 1, List.of(STARTED), List.of("k"), leave)))
                    .isEqualTo(LOST);
            assertThat(journal.write(List.of(new Checkpoint(lease, 0, List.of(STARTED), List.of("k"), leave)), other))
                    .containsExactly(LOST);
        }

        assertThat(Journals.read(journal, lease.execution())).isEmpty();
        assertThat(actions()).containsExactly("workflow.executed");
        assertThat(signals.unacknowledged(node)).hasSize(1);
        assertThat(summary(lease.execution()).status()).isEqualTo(ExecutionStatus.RUNNING);
    }

    @Test
    void eachCheckpointOfABatchGetsItsOwnAnswer() {
        List<Lease> held = Stream.generate(() -> running(request())).limit(5).toList();
        signal(held.get(3).execution(), "k");
        signal(held.get(4).execution(), "k");

        assertThat(journal.write(
                        List.of(
                                new Checkpoint(held.get(0), 0, List.of(DONE), List.of(), FAIL),
                                checkpoint(new Lease(held.get(1).execution(), 7), 0, STARTED),
                                new Checkpoint(held.get(2), 0, List.of(STARTED), List.of(), WAIT),
                                checkpoint(held.get(3), 0, STARTED, DONE),
                                new Checkpoint(held.get(4), 0, List.of(), List.of("k"), null)),
                        node))
                .containsExactly(COMMITTED, LOST, COMMITTED, SIGNALLED, COMMITTED);
        assertThat(held)
                .extracting(lease -> Journals.read(journal, lease.execution()))
                .containsExactly(List.of(DONE), List.of(), List.of(STARTED), List.of(STARTED, DONE), List.of());
        assertThat(journal.write(List.of(), node)).isEmpty();
    }

    @Test
    void aRepeatedCheckpointIsWrittenOnceEvenIfItRacesTheFirst() {
        Lease lease = running(request());
        for (int position = 0; position < 20; position += 2) {
            Checkpoint checkpoint = checkpoint(lease, position, STARTED, DONE);
            assertThat(race(3, racer -> write(checkpoint))).containsOnly(COMMITTED);
        }
        Checkpoint last = new Checkpoint(lease, 20, List.of(DONE), List.of(), FAIL);

        assertThat(race(3, racer -> write(last))).containsExactlyInAnyOrder(COMMITTED, LOST, LOST);
        assertThat(Journals.read(journal, lease.execution())).hasSize(21);
        assertThat(actions()).hasSize(23);
    }

    @Test
    void aWriteRenewsTheLease() {
        Lease lease = lapsed(request());

        assertThat(write(checkpoint(lease, 0, STARTED))).isEqualTo(COMMITTED);
        assertThat(leases.claim(other, ANYTHING, T0)).isEmpty();
    }

    @Test
    void aWriteTellsOfSignalsUntilAllAreAcknowledged() {
        Lease lease = running(request());
        signal(lease.execution(), "a");
        signal(lease.execution(), "b");
        Checkpoint first = new Checkpoint(lease, 0, List.of(STARTED), List.of("a"), null);

        assertThat(write(first)).isEqualTo(SIGNALLED);
        assertThat(write(first)).isEqualTo(SIGNALLED);
        assertThat(write(new Checkpoint(lease, 1, List.of(), List.of("b"), null)))
                .isEqualTo(COMMITTED);
        assertThat(write(checkpoint(lease, 1, DONE))).isEqualTo(COMMITTED);
    }

    @Test
    void aReleaseLetsGoAndWaitsOnlyIfItSaysSo() {
        Lease waits = running(request());
        Lease handedBack = running(request());

        leave(waits, WAIT);
        leave(handedBack, new Checkpoint.Release(false, T0, T0));

        assertThat(summary(waits.execution()).status()).isEqualTo(ExecutionStatus.WAITING);
        assertThat(summary(handedBack.execution()).status()).isEqualTo(ExecutionStatus.RUNNING);
        assertThat(write(checkpoint(waits, 0, STARTED))).isEqualTo(LOST);
        assertThat(claim(ANYTHING, T0)).containsExactly(handedBack.execution());
        assertThat(actions()).containsExactly("workflow.executed", "workflow.executed", "execution.waiting");
    }

    @Test
    void anEndIsRecordedAndTheParentIsTold() {
        Lease parent = running(request());
        Lease child = running(request().childOf(parent.execution()));

        leave(child, FAIL);

        assertThat(summary(child.execution()))
                .extracting("status", "error", "completedAt")
                .containsExactly(ExecutionStatus.FAILED, "it broke", at(9));
        assertAwkward(executions.find(child.execution()).orElseThrow().outputs());
        assertThat(signals.unacknowledged(node))
                .containsExactly(new Signal(
                        parent.execution(), Signal.childEnded(child.execution()), Map.of(), "engine", at(9)));
    }

    @Test
    void aParentThatBeginsToWaitAsItsChildEndsIsWoken() {
        Lease parent = running(request());
        Lease child = running(request().childOf(parent.execution()));

        journal.write(
                List.of(
                        new Checkpoint(parent, 0, List.of(), List.of(), WAIT),
                        new Checkpoint(child, 0, List.of(), List.of(), FAIL)),
                node);

        assertThat(claim(ANYTHING, T0)).containsExactly(parent.execution());
    }

    @Test
    void aWriteThatRacesAnAdoptionEitherCountsOrChangesNothing() {
        for (int round = 0; round < 15; round++) {
            Lease lease = lapsed(request());

            List<Object> results = race(
                    2,
                    racer -> racer == 0
                            ? write(checkpoint(lease, 0, STARTED))
                            : leases.claim(other, ANYTHING, T0).size());

            assertThat(List.of(
                            results.get(0),
                            results.get(1),
                            Journals.read(journal, lease.execution()).size()))
                    .isIn(List.of(COMMITTED, 0, 1), List.of(LOST, 1, 0));
        }
    }
}
