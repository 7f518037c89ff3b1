package dev.mantle.application;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.application.testing.ClusterTest;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.execution.StepStatus;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Cases in which a replayed execution could end differently from one that ran straight through. */
class ReplayTest extends ClusterTest {
    /** Lets the time pass once the execution has been suspended, so that it goes on by a replay. */
    private void skip(ExecutionId id, Duration time) {
        cluster.until(id, ExecutionStatus.WAITING);
        cluster.clock.advance(time);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1ms", "20s"})
    void aChildThatWasCancelledByFlowEndStaysCancelledHoweverLongItsHookTakes(String cleanUp) {
        cluster.apply("""
                name: child
                hooks: {on_cancel: [{name: clean, action: flow/sleep, params: {duration: %s}}]}
                steps: [{name: work, action: flow/sleep, params: {duration: 10h}}]
                """.formatted(cleanUp));
        ExecutionId id = cluster.begin("""
                steps:
                  - {name: sub, action: workflow/run, params: {workflow: child}}
                  - {name: wait, action: test/do, params: {gate: go}}
                  - {name: done, depends_on: [wait], action: flow/end}
                """);
        cluster.until(id, "sub", StepStatus.WAITING);
        probe.open("go");
        if (cleanUp.equals("20s")) {
            cluster.until(
                    cluster.database.executions().children(id).get(0).id(), "on_cancel/clean", StepStatus.WAITING);
            skip(id, Duration.ofSeconds(21));
        }

        Execution done = cluster.executions().await(id);
        assertThat(done.status()).isEqualTo(ExecutionStatus.COMPLETED);
        assertThat(step(done, "sub").status()).isEqualTo(StepStatus.CANCELLED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1ms", "1h"})
    void flowEndInALastHookCancelsTheRestOfItHoweverLongItsPostHookTakes(String nap) {
        ExecutionId id = cluster.begin("""
                hooks:
                  on_finish:
                    - {name: stop, action: flow/end, hooks: {post: [{name: nap, action: flow/sleep, params: {duration: %s}}]}}
                    - {name: later, action: test/do}
                steps: [{name: a, action: data/set}]
                """.formatted(nap));
        if (nap.equals("1h")) {
            skip(id, Duration.ofHours(2));
        }

        assertThat(step(cluster.executions().await(id), "on_finish/later").status())
                .isEqualTo(StepStatus.CANCELLED);
        assertThat(probe.calls()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"steps", "parallel", "strategy: any_succeed, parallel", "for_each: [1], steps"})
    void aBlocksTimeoutCoversThePostHooksInIt(String body) {
        ExecutionId id = cluster.begin("""
                steps:
                  - {name: block, timeout: 1m, %s: [
                      {name: a, action: data/set, hooks: {post: [{name: slow, action: flow/sleep, params: {duration: 1h}}]}}]}
                """.formatted(body));
        skip(id, Duration.ofHours(2));

        assertThat(cluster.executions().await(id).error()).isEqualTo("step \"block\": timed out after 1m");
    }

    @Test
    void theWorkflowsTimeoutCoversThePostHookOfItsLastStep() {
        ExecutionId id = cluster.begin("""
                timeout: 1m
                steps: [{name: a, action: data/set, hooks: {post: [{name: slow, action: flow/sleep, params: {duration: 1h}}]}}]
                """);
        skip(id, Duration.ofHours(2));

        assertThat(cluster.executions().await(id).error()).isEqualTo("timed out after 1m");
    }

    @Test
    void anySucceedCompletesWithoutAWinnerWhenEveryStepIsSkipped() {
        Execution done = cluster.run(
                "steps: [{name: race, strategy: any_succeed, parallel: [{name: x, if: 'false', action: data/set}]}]");

        assertThat(done.status()).isEqualTo(ExecutionStatus.COMPLETED);
        assertThat(step(done, "race").output()).containsEntry("winner", null);
    }

    @Test
    void waitsThatEndedWhileNoNodeRanEndInTheirTrueOrder() {
        ExecutionId id = cluster.begin("""
                steps:
                  - name: race
                    timeout: 5h
                    strategy: any_succeed
                    parallel:
                      - {name: slow, action: flow/sleep, params: {duration: 2h}}
                      - {name: quick, action: flow/sleep, params: {duration: 1h}}
                """);
        skip(id, Duration.ofDays(1));

        assertThat(statuses(cluster.executions().await(id)))
                .containsExactly("race: completed", "race/slow: cancelled", "race/quick: completed");
    }

    @Test
    void aChildThatEndsAfterItsStepsTimeoutIsTooLateAlthoughTheParentWasNotRunning() {
        Mantle parents = cluster.start(cluster.builder().action("test/parent", probe));
        cluster.apply("name: child\nsteps: [{name: work, action: flow/approval}]");
        ExecutionId id = cluster.begin("""
                steps:
                  - {name: sub, timeout: 1h, action: workflow/run, params: {workflow: child}}
                  - {name: after, depends_on: [sub], action: test/parent}
                """);
        cluster.until(id, ExecutionStatus.WAITING);
        ExecutionId child = cluster.database.executions().children(id).get(0).id();
        cluster.until(child, ExecutionStatus.WAITING);
        parents.close();
        cluster.clock.advance(Duration.ofHours(2));
        Mantle children = cluster.start(cluster.builder());
        children.executions().approve(child, null, "");
        children.executions().await(child);

        assertThat(cluster.start(cluster.builder().action("test/parent", probe))
                        .executions()
                        .await(id)
                        .error())
                .contains("timed out after 1h");
    }

    @Test
    void whatWasDecidedFromEnvHoldsOnANodeWithAnotherEnv() {
        Mantle first = cluster.start(cluster.builder()
                .env(Map.of("ON", "yes", "NAP", "1h", "CHILD", "child", "ITEMS", "a,b", "ASK", "Go?")));
        cluster.apply("name: child\nsteps: [{name: nap, action: flow/sleep, params: {duration: 1h}}]");
        ExecutionId id = cluster.begin("""
                steps:
                  - name: each
                    if: env.ON == 'yes'
                    for_each: env.ITEMS
                    max_concurrent: 2
                    parallel:
                      - {name: nap, action: flow/sleep, params: {duration: "{{ env.NAP }}"}}
                      - {name: sub, action: workflow/run, params: {workflow: "{{ env.CHILD }}"}}
                  - {name: ask, action: flow/approval, params: {message: "{{ env.ASK }}"}}
                  - {name: tell, depends_on: [each, ask], action: test/do, params: {tag: "{{ env.ON }}"}}
                """);
        cluster.until(id, ExecutionStatus.WAITING);
        cluster.database.executions().children(id).forEach(child -> cluster.until(child.id(), ExecutionStatus.WAITING));
        first.close();
        cluster.clock.advance(Duration.ofHours(2));
        Mantle second = cluster.start(cluster.builder().env(Map.of("ON", "no")));
        second.executions().approve(id, "ask", "");

        Execution done = second.executions().await(id);
        assertThat(done.error()).isNull();
        assertThat(step(done, "each").output()).containsEntry("count", 2L);
        assertThat(probe.tags())
                .as("a step that has not begun reads the new node's env")
                .containsExactly("no");
    }
}
