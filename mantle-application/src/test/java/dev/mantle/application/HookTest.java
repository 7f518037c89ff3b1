package dev.mantle.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.mantle.application.testing.ClusterTest;
import dev.mantle.domain.audit.AuditEvent;
import dev.mantle.domain.audit.AuditQuery;
import dev.mantle.domain.execution.Cancellation;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.execution.StepStatus;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HookTest extends ClusterTest {
    private static final String HOOKS = """
            hooks:
              on_start: [{name: h-start, action: test/do, params: {tag: start}}]
              on_success: [{name: h-success, action: test/do, params: {tag: success}}]
              on_failure: [{name: h-failure, action: test/do, params: {tag: failure, error: "{{ execution.error }}"}}]
              on_cancel: [{name: h-cancel, action: test/do, params: {tag: cancel}}]
              on_finish: [{name: h-finish, action: test/do, params: {tag: "finish {{ execution.status }}"}}]
            """;

    @Test
    void laterHooksNeverChangeTheOutcome() {
        probe.breakOnly("success", "post");

        Execution done = cluster.run(HOOKS + """
                steps:
                  - {name: s, action: test/do, params: {tag: s}, hooks: {post: [{name: after, action: test/do, params: {tag: post}}]}}
                """);

        assertThat(done.status()).isEqualTo(ExecutionStatus.COMPLETED);
        assertThat(probe.tags()).containsExactly("start", "s", "post", "success", "finish completed");
        assertThat(statuses(done)).contains("s:post/after: failed", "on_success/h-success: failed");
    }

    @Test
    void aFailingStartHookFailsTheExecution() {
        probe.breakOnly("start");

        Execution done = cluster.run(HOOKS + "steps: [{name: s, action: test/do}]");

        assertThat(probe.tags()).containsExactly("start", "failure", "finish failed");
        assertThat(step(done, "h-failure").output())
                .containsEntry("error", "on_start hook: step \"h-start\": test/do: boom");
        assertThat(statuses(done)).contains("s: cancelled");
    }

    @Test
    void aFailingPreHookFailsItsStepAndPostStillRuns() {
        Execution done = cluster.run("""
                steps:
                  - name: s
                    action: test/do
                    params: {tag: s}
                    hooks:
                      pre:
                        - {name: optional, action: test/do, continue_on_error: true, params: {tag: optional, fail: true}}
                        - {name: needed, action: test/do, params: {tag: needed, fail: true}}
                      post: [{name: after, action: test/do, params: {tag: "post {{ steps.s.status }}"}}]
                """);

        assertThat(done.error()).isEqualTo("step \"s\": pre hook: step \"needed\": test/do: boom");
        assertThat(probe.tags()).containsExactly("optional", "needed", "post failed");
    }

    @Test
    void aPostHookRunsAlthoughANeighbourHasFailed() {
        ExecutionId id = cluster.begin("""
                steps:
                  - {name: slow, action: test/do, params: {gate: slow}, hooks: {post: [{name: tidy, action: test/do}]}}
                  - {name: bad, action: test/do, params: {fail: true}}
                """);
        cluster.until(id, "bad", StepStatus.FAILED);

        probe.open("slow");

        assertThat(statuses(cluster.executions().await(id))).contains("slow:post/tidy: completed");
    }

    @Test
    void aCancelFromAnotherNodeStopsTheActionAndRunsTheHooks() {
        ExecutionId id = cluster.begin(HOOKS + """
                sequential: true
                steps: [{name: stuck, action: test/do, params: {tag: stuck, gate: never}}, {name: next, action: test/do}]
                """);
        probe.awaitCalls(2);
        Mantle other = cluster.start(cluster.builder().workers(false).actor("operator"));

        Cancellation cancellation = other.executions().cancel(id);

        assertThat(cancellation.accepted()).isTrue();
        assertThat(cancellation.execution().status()).isEqualTo(ExecutionStatus.CANCELLED);
        assertThat(probe.tags()).containsExactly("start", "stuck", "cancel", "finish cancelled");
        assertThat(statuses(cluster.read(id))).contains("stuck: cancelled", "next: cancelled");
        assertThat(other.history().audit(AuditQuery.latest(5).withAction("execution.cancelled")))
                .extracting(AuditEvent::actor)
                .containsExactly("operator");
        assertThat(other.executions().cancel(id).accepted()).isFalse();
    }

    @Test
    void anExecutionThatNoNodeHasTakenIsCancelledByTheCaller() {
        cluster.start(cluster.builder().workers(false));
        ExecutionId id = cluster.begin(HOOKS + "steps: [{name: s, action: test/do}]");
        assertThat(cluster.read(id).status()).isEqualTo(ExecutionStatus.PENDING);

        assertThat(cluster.executions().cancel(id).execution().status()).isEqualTo(ExecutionStatus.CANCELLED);
        assertThat(probe.tags()).containsExactly("cancel", "finish cancelled");
    }

    @Test
    void theWorkflowsTimeoutCoversWaitsAndLeavesTheHooksTime() {
        ExecutionId id = cluster.begin(HOOKS + """
                timeout: 1h
                steps: [{name: nap, action: flow/sleep, params: {duration: 2h}}]
                """);
        cluster.until(id, ExecutionStatus.WAITING);

        cluster.clock.advance(Duration.ofHours(3));

        assertThat(cluster.executions().await(id).error()).isEqualTo("timed out after 1h");
        assertThat(probe.tags()).containsExactly("start", "failure", "finish failed");
    }

    @Test
    void nothingNewStartsWhileAFailedStepsPostHookRuns() {
        ExecutionId id = cluster.begin("""
                steps:
                  - {name: a, action: test/do, params: {fail: true}, hooks: {post: [{name: tidy, action: test/do, params: {gate: tidy}}]}}
                  - {name: b, action: test/do, params: {gate: b}}
                  - {name: c, action: test/do, depends_on: [b]}
                """);
        probe.awaitCalls(3);
        probe.open("b");
        cluster.until(id, "b", StepStatus.COMPLETED);
        probe.open("tidy");

        assertThat(statuses(cluster.executions().await(id))).contains("a:post/tidy: completed", "c: cancelled");
    }

    @ParameterizedTest
    @ValueSource(strings = {"action: flow/sleep, params: {duration: 7d}", "action: test/do, params: {gate: never}"})
    void onlyALaterCancelStopsAHookThatFollowsTheOutcome(String stuck) throws Exception {
        ExecutionId id = cluster.begin("""
                hooks:
                  on_failure: [{name: stuck, %s}]
                  on_finish: [{name: last, action: test/do}]
                steps: [{name: s, action: test/do, params: {fail: true}}]
                """.formatted(stuck));
        await().until(() -> cluster.read(id).step("stuck").isPresent());
        Future<Cancellation> first =
                CompletableFuture.supplyAsync(() -> cluster.executions().cancel(id));
        AuditQuery requests = AuditQuery.latest(5).withAction("execution.cancel_requested");
        await().until(() -> !cluster.node().history().audit(requests).isEmpty());
        assertThat(cluster.read(id).status().isFinished()).isFalse();
        cluster.clock.advance(Duration.ofSeconds(6));

        assertThat(cluster.executions().cancel(id).execution().status()).isEqualTo(ExecutionStatus.FAILED);
        assertThat(statuses(cluster.read(id))).contains("on_failure/stuck: cancelled", "on_finish/last: completed");
        assertThat(first.get().accepted()).isFalse();
    }
}
