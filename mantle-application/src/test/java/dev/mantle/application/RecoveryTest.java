package dev.mantle.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.mantle.application.contract.Journals;
import dev.mantle.application.testing.ClusterTest;
import dev.mantle.application.testing.Wire;
import dev.mantle.domain.action.Action;
import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.domain.audit.AuditEvent;
import dev.mantle.domain.audit.AuditQuery;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.execution.StepStatus;
import dev.mantle.domain.store.Checkpoint;
import dev.mantle.domain.store.LeaseStore;
import dev.mantle.domain.store.Node;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RecoveryTest extends ClusterTest {
    private static final String CHAIN = """
            sequential: true
            steps:
              - {name: a, action: test/do, params: {tag: a}}
              - {name: b, action: test/do, params: {tag: b, gate: b, at: "{{ now() }}"}}
              - {name: c, action: test/do, params: {tag: c}}
            """;

    private final Wire wire = new Wire(cluster.database);

    private Mantle startOnWire() {
        return cluster.start(cluster.builder(wire.module()));
    }

    private void crash(Wire line, Mantle node) {
        line.die();
        node.close();
        cluster.databaseClock.advance(Duration.ofMinutes(1));
    }

    private Execution finishElsewhere(ExecutionId id) {
        return cluster.start(cluster.builder()).executions().await(id);
    }

    @Test
    void aStepInFlightRunsAgainWithTheSameKeyAndParams() {
        Mantle first = startOnWire();
        ExecutionId id = cluster.begin(CHAIN);
        probe.awaitCalls(2);

        crash(wire, first);
        probe.open("b");

        assertThat(step(finishElsewhere(id), "b").attempts()).isEqualTo(1);
        assertThat(probe.tags()).containsExactly("a", "b", "b", "c");
        assertThat(probe.calls().get(2)).isEqualTo(probe.calls().get(1));
    }

    @Test
    void aCommandResumesAnInterruptedExecutionAndTheAuditTrailSaysWho() {
        Mantle first = startOnWire();
        ExecutionId id = cluster.begin(CHAIN);
        probe.awaitCalls(2);
        crash(wire, first);
        probe.open("b");
        Mantle command = cluster.start(cluster.builder().workers(false).actor("cli"));

        Execution done = command.executions().resume(id);

        assertThat(done.id()).isEqualTo(id);
        assertThat(done.status()).isEqualTo(ExecutionStatus.COMPLETED);
        assertThat(command.history().audit(AuditQuery.latest(5).withAction("execution.resumed")))
                .extracting(AuditEvent::actor)
                .containsExactly("cli");
    }

    @Test
    void aStepThatMustNotRunTwiceFailsInstead() {
        Mantle first = startOnWire();
        ExecutionId id =
                cluster.begin(CHAIN.replace("name: b,", "name: b, on_interrupt: fail, retry: {max_attempts: 3},"));
        probe.awaitCalls(2);

        crash(wire, first);

        assertThat(finishElsewhere(id).error()).contains("step \"b\"", "on_interrupt: fail");
        assertThat(probe.tags()).containsExactly("a", "b");
    }

    @Test
    void attemptsGoOnCountingAfterADeathDuringABackOff() {
        Mantle first = startOnWire();
        ExecutionId id = cluster.begin("""
                steps:
                  - {name: busy, action: test/do, params: {gate: busy}}
                  - {name: flaky, action: test/do, params: {tag: "try {{ attempt.number }}", fail: true}, retry: {max_attempts: 2, initial_delay: 1m}}
                """);
        cluster.until(id, "flaky", StepStatus.WAITING);

        crash(wire, first);
        probe.open("busy");
        cluster.clock.advance(Duration.ofMinutes(1));

        assertThat(step(finishElsewhere(id), "flaky").attempts()).isEqualTo(2);
        assertThat(probe.tags()).filteredOn(tag -> tag.startsWith("try")).containsExactly("try 1", "try 2");
    }

    @Test
    void finishedRoundsStayFinishedAfterADeathInThe500th() {
        Mantle first = startOnWire();
        cluster.apply("""
                inputs: {items: {type: list}}
                steps:
                  - {name: each, for_each: inputs.items, action: test/do, params: {tag: "{{ loop.item }}", gate: "{{ loop.item == 500 ? 'stop' : null }}"}}
                """);
        ExecutionId id = cluster.executions()
                .start(
                        "w",
                        Map.of("items", IntStream.rangeClosed(1, 600).boxed().toList()))
                .id();
        probe.awaitCalls(500);

        crash(wire, first);
        probe.open("stop");

        assertThat(step(finishElsewhere(id), "each").output()).containsEntry("count", 600L);
        assertThat(probe.tags()).hasSize(601).filteredOn("500"::equals).hasSize(2);
    }

    @Test
    void aChildIsFoundAgainAndNotStartedTwice() {
        Mantle first = startOnWire();
        cluster.apply("name: child\n" + CHAIN);
        ExecutionId id = cluster.begin("steps: [{name: call, action: workflow/run, params: {workflow: child}}]");
        probe.awaitCalls(2);

        crash(wire, first);
        probe.open("b");

        assertThat(finishElsewhere(id).status()).isEqualTo(ExecutionStatus.COMPLETED);
        assertThat(cluster.database.executions().children(id)).hasSize(1);
        assertThat(probe.tags()).containsExactly("a", "b", "b", "c");
    }

    @Test
    void eachExecutionOfADeadNodeContinuesOnOneOfTwoOthers() {
        Mantle first = startOnWire();
        cluster.apply(CHAIN);
        List<ExecutionId> ids = Stream.generate(
                        () -> first.executions().start("w", Map.of()).id())
                .limit(40)
                .toList();
        probe.awaitCalls(80);
        Mantle second = cluster.start(cluster.builder().capacity(10));
        cluster.start(cluster.builder().capacity(10));

        crash(wire, first);
        probe.open("b");

        ids.forEach(second.executions()::await);
        assertThat(probe.tags().stream().collect(Collectors.groupingBy(tag -> tag, Collectors.counting())))
                .isEqualTo(Map.of("a", 40L, "b", 80L, "c", 40L));
    }

    @Test
    void aNodeThatLostItsLeaseStopsItsActionAndChangesNothing() {
        cluster.start(cluster.builder(wire.module()).leaseDuration(Duration.ofMillis(150)));
        ExecutionId id = cluster.begin(CHAIN);
        probe.awaitCalls(2);
        wire.setAway(true);

        Mantle second = cluster.start(cluster.builder());
        probe.awaitCalls(3);
        wire.setAway(false);

        probe.awaitRunning(1);
        probe.open("b");
        assertThat(statuses(second.executions().await(id)))
                .containsExactly("a: completed", "b: completed", "c: completed");
        assertThat(probe.tags()).containsExactly("a", "b", "b", "c");
    }

    @Test
    void aNodeThatFreezesBeforeItHearsThatAStepMayStartDoesNotStartItAfterAnotherHasFinishedIt() {
        CountDownLatch thaw = new CountDownLatch(1);
        wire.freezeAfterWrite(2, thaw);
        Mantle frozen = cluster.start(cluster.builder(wire.module())
                .leaseDuration(Duration.ofMillis(150))
                .shutdownGrace(Duration.ofMinutes(1)));
        probe.open("b");
        ExecutionId id = cluster.begin(CHAIN);
        cluster.until(id, "a", StepStatus.RUNNING);
        finishElsewhere(id);

        thaw.countDown();
        frozen.close();

        assertThat(probe.tags()).containsExactly("a", "b", "c");
    }

    @Test
    void theEngineWaitsForADatabaseThatIsAwayAndStartsNothingMeanwhile() {
        startOnWire();
        ExecutionId id = cluster.begin(CHAIN);
        probe.awaitCalls(2);

        wire.setAway(true);
        probe.open("b");
        await().until(() -> wire.refusedWhileAway() > 5);
        assertThat(probe.tags()).containsExactly("a", "b");
        wire.setAway(false);

        assertThat(cluster.executions().await(id).status()).isEqualTo(ExecutionStatus.COMPLETED);
        assertThat(probe.tags()).containsExactly("a", "b", "c");
    }

    @Test
    void writesWhoseAnswersAreLostAreRepeatedWithoutHarm() {
        startOnWire();
        probe.open("b");
        wire.loseAnswers(100);

        Execution done = cluster.run(CHAIN);

        assertThat(done.status()).isEqualTo(ExecutionStatus.COMPLETED);
        assertThat(probe.tags()).containsExactly("a", "b", "c");
        assertThat(Journals.read(cluster.database.journal(), done.id())).hasSize(6);
    }

    @Test
    void aRowThatTheStoreRefusesFailsItsExecutionAndNoOther() {
        startOnWire();
        wire.refuse(batch -> batch instanceof List<?> items
                && items.stream()
                        .anyMatch(item -> item instanceof Checkpoint checkpoint
                                && checkpoint.entries().stream()
                                        .anyMatch(entry -> entry.kind().endsStep()
                                                && entry.data().containsValue("poison"))));
        cluster.apply("inputs: {v: {}}\nsteps: [{name: s, action: test/do, params: {gate: go, v: '{{ inputs.v }}'}}]");
        List<ExecutionId> ids = IntStream.range(0, 20)
                .mapToObj(n -> cluster.executions()
                        .start("w", Map.of("v", n == 7 ? "poison" : "fine"))
                        .id())
                .toList();
        probe.awaitRunning(20);

        probe.open("go");

        List<Execution> done = ids.stream().map(cluster.executions()::await).toList();
        assertThat(done)
                .filteredOn(execution -> execution.status() != ExecutionStatus.COMPLETED)
                .containsExactly(done.get(7));
        assertThat(done.get(7).error()).contains("could not be stored");
        assertThat(statuses(done.get(7))).containsExactly("s: cancelled");
    }

    @Test
    void anExecutionThatKeepsKillingItsNodesFailsAndRunsItsHooks() {
        Mantle node = startOnWire();
        ExecutionId id =
                cluster.begin(CHAIN + "hooks: {on_failure: [{name: tell, action: test/do, params: {tag: tell}}]}");
        Wire line = wire;
        for (int deaths = 1; deaths <= 6; deaths++) {
            probe.awaitCalls(1 + deaths);
            crash(line, node);
            line = new Wire(cluster.database);
            node = cluster.start(cluster.builder(line.module()));
        }

        assertThat(node.executions().await(id).error()).contains("died 6 times in a row");
        assertThat(probe.tags()).containsExactly("a", "b", "b", "b", "b", "b", "b", "tell");
    }

    @Test
    void aClosingNodeLetsItsStepFinishAndHandsTheExecutionOnAtOnce() {
        Mantle first = cluster.start(
                cluster.builder().shutdownGrace(Duration.ofMinutes(1)).leaseDuration(Duration.ofHours(1)));
        ExecutionId id = cluster.begin(CHAIN);
        probe.awaitCalls(2);
        Thread closer = new Thread(first::close);

        closer.start();
        await().until(() -> closer.getState() == Thread.State.TIMED_WAITING);
        probe.open("b");
        await().until(() -> !closer.isAlive());

        assertThat(statuses(cluster.read(id))).containsExactly("a: completed", "b: completed");
        assertThat(finishElsewhere(id).status()).isEqualTo(ExecutionStatus.COMPLETED);
        assertThat(probe.tags()).containsExactly("a", "b", "c");
    }

    @Test
    void anExecutionIsLeftToANodeThatHasItsActions() {
        ExecutionId id = cluster.begin("steps: [{name: s, action: other/thing}]");
        cluster.run("name: probe\nsteps: [{name: s, action: test/do}]");
        assertThat(cluster.read(id).status()).isEqualTo(ExecutionStatus.PENDING);

        cluster.start(cluster.builder().action("other/thing", call -> Map.of()));

        assertThat(cluster.executions().await(id).status()).isEqualTo(ExecutionStatus.COMPLETED);
    }

    @Test
    void afterAnOutageANodeLeavesOwnersOneLeaseToRenew() {
        Mantle first = startOnWire();
        ExecutionId held = cluster.begin(CHAIN);
        probe.awaitCalls(2);
        Wire line = new Wire(cluster.database);
        line.setAway(true);
        cluster.start(cluster.builder(line.module()).leaseDuration(Duration.ofHours(1)));
        await().until(() -> line.refusedWhileAway() > 0);
        crash(wire, first);
        Mantle caller = cluster.start(cluster.builder().workers(false));
        caller.workflows().applyText("name: later\nsteps: [{name: s, action: data/set}]");
        ExecutionId later = caller.executions().start("later", Map.of()).id();

        line.setAway(false);

        cluster.until(later, ExecutionStatus.COMPLETED);
        assertThat(caller.history().resumable(5))
                .extracting(ExecutionSummary::id)
                .containsExactly(held);
    }

    @Test
    void whatACommandStartedWithLocalStepsIsAdoptedOnlyOnItsHost() {
        ActionDeclaration local =
                ActionDeclaration.named("test/local", "").anyParams().local().build();
        Mantle command =
                cluster.start(cluster.builder(wire.module()).workers(false).action(local, probe));
        cluster.apply("name: here\nsteps: [{name: s, action: test/local, params: {gate: never}}]");
        cluster.apply("name: anywhere\nsteps: [{name: s, action: test/do, params: {gate: never}}]");
        List<CompletableFuture<Execution>> runs = Stream.of("here", "anywhere")
                .map(name -> CompletableFuture.supplyAsync(
                        () -> command.executions().run(name, Map.of()), task -> new Thread(task).start()))
                .toList();
        probe.awaitRunning(2);

        crash(wire, command);

        LeaseStore.ClaimFilter all =
                new LeaseStore.ClaimFilter(Set.of("test/local", "test/do"), Set.of(), Integer.MAX_VALUE, 10);
        assertThat(cluster.database
                        .leases()
                        .claim(
                                new Node(UUID.randomUUID(), "another-host", Duration.ofHours(1)),
                                all,
                                cluster.clock.instant()))
                .extracting(claim -> claim.execution().summary().workflow())
                .containsExactly("anywhere");
        cluster.start(cluster.builder().action(local, probe));
        probe.awaitCalls(3);
        runs.forEach(run -> assertThatThrownBy(run::join).hasMessageContaining("it can be resumed"));
    }

    @Test
    void workThatAnActionHasCheckpointedIsNotDoneAgain() {
        AtomicInteger paid = new AtomicInteger();
        Action twoParts = call -> {
            Map<String, ?> first = call.checkpoint("first", () -> Map.of("n", paid.incrementAndGet()));
            probe.run(call);
            return first;
        };
        Mantle first = cluster.start(cluster.builder(wire.module()).action("test/parts", twoParts));
        ExecutionId id = cluster.begin("steps: [{name: s, action: test/parts, params: {gate: go}}]");
        probe.awaitCalls(1);

        crash(wire, first);
        probe.open("go");

        Execution done = cluster.start(cluster.builder().action("test/parts", twoParts))
                .executions()
                .await(id);
        assertThat(step(done, "s").output()).isEqualTo(Map.of("n", 1L));
    }
}
