package dev.mantle.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mantle.application.testing.ClusterTest;
import dev.mantle.domain.ConflictException;
import dev.mantle.domain.audit.AuditQuery;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionQuery;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.execution.StepExecution;
import dev.mantle.domain.execution.StepStatus;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WaitTest extends ClusterTest {
    private static final String GATE = """
            steps:
              - {name: gate, action: flow/approval, timeout: 1d, params: {message: Ship it?}}
            outputs: {decision: "{{ steps.gate.output }}"}
            """;

    @Test
    void aLongSleepHoldsNoRoomAndEndsOnAnotherNode() {
        Mantle first = cluster.start(cluster.builder().capacity(1));
        ExecutionId id = cluster.begin("""
                sequential: true
                steps:
                  - {name: before, action: test/do, params: {tag: before, at: "{{ now() }}"}}
                  - {name: nap, action: flow/sleep, params: {duration: 7d}}
                  - {name: after, action: test/do, params: {tag: after}}
                """);
        cluster.until(id, ExecutionStatus.WAITING);
        assertThat(cluster.run("name: other\nsteps: [{name: s, action: data/set}]")
                        .status())
                .isEqualTo(ExecutionStatus.COMPLETED);
        first.close();

        cluster.clock.advance(Duration.ofDays(7));
        Execution done = cluster.start(cluster.builder()).executions().await(id);

        assertThat(done.status()).isEqualTo(ExecutionStatus.COMPLETED);
        assertThat(probe.tags()).containsExactly("before", "after");
    }

    @Test
    void aShortSleepStaysOnItsNode() {
        Execution done =
                cluster.run("steps: [{name: naps, for_each: [1, 2, 3], action: flow/sleep, params: {duration: 20ms}}]");

        assertThat(done.status()).isEqualTo(ExecutionStatus.COMPLETED);
        assertThat(cluster.node().history().audit(AuditQuery.latest(5).withAction("execution.waiting")))
                .isEmpty();
    }

    @Test
    void aSleepEndsWhileAnotherBranchIsBusy() {
        ExecutionId id = cluster.begin("""
                steps:
                  - {name: busy, action: test/do, params: {gate: never}}
                  - {name: nap, action: flow/sleep, params: {duration: 1h}}
                """);
        cluster.until(id, "nap", StepStatus.WAITING);

        cluster.clock.advance(Duration.ofHours(1));

        assertThat(cluster.until(id, "nap", StepStatus.COMPLETED).status()).isEqualTo(ExecutionStatus.RUNNING);
    }

    @Test
    void anApprovalTellsWhoDecided() {
        ExecutionId id = cluster.begin(GATE);
        assertThat(step(cluster.until(id, ExecutionStatus.WAITING), "gate").waitingFor())
                .isEqualTo("approval: Ship it?");

        cluster.executions().as("release-team").approve(id, null, "looks good");

        assertThat(cluster.executions().await(id).outputs())
                .isEqualTo(Map.of("decision", Map.of("approved", true, "by", "release-team", "comment", "looks good")));
        assertThatThrownBy(() -> cluster.executions().reject(id, null, "")).isInstanceOf(ConflictException.class);
    }

    @Test
    void aRejectionFailsTheStep() {
        ExecutionId id = cluster.begin(GATE);
        cluster.until(id, ExecutionStatus.WAITING);

        cluster.executions().reject(id, "gate", "not today");

        StepExecution gate = step(cluster.executions().await(id), "gate");
        assertThat(gate.error()).isEqualTo("flow/approval: rejected by host: not today");
        assertThat(gate.output()).containsEntry("approved", false);
    }

    @Test
    void anApprovalPastItsTimeoutCannotBeGivenAndFails() {
        ExecutionId id = cluster.begin(GATE);
        cluster.until(id, ExecutionStatus.WAITING);

        cluster.clock.advance(Duration.ofDays(2));

        assertThatThrownBy(() -> cluster.executions().approve(id, null, "")).isInstanceOf(ConflictException.class);
        assertThat(cluster.executions().await(id).error()).endsWith("flow/approval: timed out after 1d");
    }

    @Test
    void oneOfSeveralApprovalsMustBeNamed() {
        ExecutionId id =
                cluster.begin("steps: [{name: each, for_each: [a, b], max_concurrent: 2, action: flow/approval}]");
        cluster.until(id, ExecutionStatus.WAITING);

        assertThatThrownBy(() -> cluster.executions().approve(id, "each", ""))
                .hasMessage("several approvals are waiting; name one of: each[0], each[1]");
        cluster.executions().approve(id, "each[1]", "");
        cluster.executions().approve(id, null, "");

        assertThat(cluster.executions().await(id).status()).isEqualTo(ExecutionStatus.COMPLETED);
    }

    @Test
    void anExecutionFinishesOnItsOwnVersion() {
        ExecutionId id = cluster.begin("steps: [{name: gate, action: flow/approval}]\noutputs: {v: one}");
        cluster.until(id, ExecutionStatus.WAITING);

        Execution newer = cluster.run("steps: [{name: s, action: data/set}]\noutputs: {v: two}");
        cluster.executions().approve(id, null, "");

        assertThat(cluster.executions().await(id).outputs()).isEqualTo(Map.of("v", "one"));
        assertThat(newer.outputs()).isEqualTo(Map.of("v", "two"));
    }

    @Test
    void executionsOverTheLimitQueueInOrderAcrossNodes() {
        cluster.apply("""
                max_parallel_executions: 1
                inputs: {tag: {}}
                steps: [{name: s, action: test/do, params: {tag: "{{ inputs.tag }}", gate: go}}]
                """);
        List<Mantle> nodes = List.of(cluster.node(), cluster.start(cluster.builder()));
        List<ExecutionId> ids = IntStream.range(0, 4)
                .mapToObj(n -> nodes.get(n % 2)
                        .executions()
                        .start("w", Map.of("tag", "e" + n))
                        .id())
                .toList();
        probe.awaitRunning(1);
        assertThat(cluster.read(ids.get(1)).status()).isEqualTo(ExecutionStatus.PENDING);

        probe.open("go");

        ids.forEach(cluster.executions()::await);
        assertThat(probe.tags()).containsExactly("e0", "e1", "e2", "e3");
    }

    @Test
    void anExecutionOverTheLimitMayBeRejected() {
        cluster.begin("max_parallel_executions: 1\non_limit: reject\n" + GATE);

        assertThatThrownBy(() -> cluster.executions().start("w", Map.of()))
                .isInstanceOf(ConflictException.class)
                .hasMessageContaining("max_parallel_executions of 1");
        assertThat(cluster.node().history().list(ExecutionQuery.latest(5))).hasSize(1);
    }
}
