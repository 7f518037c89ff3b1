package dev.mantle.application;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.application.testing.ClusterTest;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionQuery;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.execution.RunRequest;
import dev.mantle.domain.value.Values;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SubWorkflowTest extends ClusterTest {
    private static final String PARENT = "steps: [{name: call, action: workflow/run, params: {workflow: child}}]";

    @Test
    void aChildGetsInputsAndGivesOutputsEvenWhenThereIsRoomForOneExecution() {
        cluster.start(cluster.builder().capacity(1));
        cluster.apply("""
                name: double
                inputs: {n: {type: integer}}
                steps: [{name: calc, action: data/set, params: {v: "{{ inputs.n * 2 }}"}}]
                outputs: {v: "{{ steps.calc.output.v }}"}
                """);

        Execution done =
                cluster.run("steps: [{name: call, action: workflow/run, params: {workflow: double, inputs: {n: 21}}}]");

        ExecutionSummary child = cluster.node().history().children(done.id()).get(0);
        assertThat(step(done, "call").output())
                .isEqualTo(Map.of(
                        "execution_id", child.id().toString(),
                        "status", "completed",
                        "outputs", Map.of("v", 42L),
                        "steps", Map.of("calc", Values.ordered("output", Map.of("v", 42L), "error", null))));
    }

    @Test
    void aChildIsOfTheLatestVersionAlthoughItsNodeHasSeenOnlyAnEarlierOne() {
        cluster.apply("name: child\nsteps: [{name: a, action: data/set}]\noutputs: {version: 1}");
        assertThat(step(cluster.run(PARENT), "call").output()).containsEntry("outputs", Map.of("version", 1L));

        cluster.apply("name: child\nsteps: [{name: a, action: data/set}]\noutputs: {version: 2}");

        assertThat(step(cluster.run(PARENT), "call").output()).containsEntry("outputs", Map.of("version", 2L));
    }

    @Test
    void aFailedChildFailsTheStep() {
        cluster.apply("name: child\nsteps: [{name: bad, action: test/do, params: {fail: true}}]");

        assertThat(cluster.run(PARENT).error())
                .isEqualTo("step \"call\": workflow/run: workflow \"child\" failed: step \"bad\": test/do: boom");
    }

    @Test
    void aChildThatWasNeverAppliedFailsTheStep() {
        assertThat(cluster.run(PARENT).error()).contains("workflow \"child\" not found");
    }

    @Test
    void cancellingTheParentCancelsItsDescendantsWithNoWorkerAround() {
        cluster.apply("name: grandchild\nsteps: [{name: gate, action: flow/approval}]");
        cluster.apply("name: child\nsteps: [{name: call, action: workflow/run, params: {workflow: grandchild}}]");
        ExecutionId id = cluster.begin(PARENT);
        cluster.until(id, execution -> !cluster.executions().approvals(id).isEmpty());
        cluster.node().close();
        Mantle command = cluster.start(cluster.builder().workers(false));

        command.executions().cancel(id);

        assertThat(command.history().list(ExecutionQuery.latest(5)))
                .extracting(ExecutionSummary::status)
                .containsExactly(ExecutionStatus.CANCELLED, ExecutionStatus.CANCELLED, ExecutionStatus.CANCELLED);
    }

    @Test
    void aCircularCallFailsWithTheChain() {
        cluster.apply("name: child\nsteps: [{name: back, action: workflow/run, params: {workflow: w}}]");

        assertThat(cluster.run(PARENT).error()).endsWith("circular call: w → child → w");
    }

    @Test
    void tooDeepANestingFailsWithTheChain() {
        cluster.start(cluster.builder().maxWorkflowDepth(1));
        cluster.apply("name: child\nsteps: [{name: down, action: workflow/run, params: {workflow: deeper}}]");

        assertThat(cluster.run(PARENT).error()).endsWith("limit of 1 levels: w → child → deeper");
    }

    @Test
    void aTemplateHasItsOwnStepsAndParameters(@TempDir Path folder) throws IOException {
        Files.createDirectory(folder.resolve("templates"));
        Files.writeString(folder.resolve("templates/greet.yaml"), """
                name: greet
                parameters: {who: {}, times: {type: integer, default: 2}}
                steps:
                  - {name: make, action: test/do, params: {text: "hi {{ parameters.who }}"}}
                  - {name: count, action: data/set, params: {said: "{{ steps.make.output.text }} x{{ parameters.times }}"}}
                """);
        Path file = Files.writeString(folder.resolve("w.yaml"), """
                name: w
                steps:
                  - {name: make, action: data/set, params: {people: [a, b]}}
                  - {name: each, for_each: steps.make.output.people, template: greet, with: {who: "{{ loop.item }}"}}
                outputs: {said: "{{ steps.each.output.results.map(r, r.said) }}", own: "{{ steps.make.output.people }}"}
                """);

        Execution done = cluster.executions().run(RunRequest.ofFile(file));

        assertThat(done.outputs()).isEqualTo(Map.of("said", List.of("hi a x2", "hi b x2"), "own", List.of("a", "b")));
        assertThat(done.version()).isNull();
    }

    @Test
    void aChildsStepIsShownAtItsLatestVisit() {
        cluster.apply("""
                name: child
                steps:
                  - name: group
                    steps:
                      - name: count
                        action: data/set
                        params: {n: "{{ has(steps.count.output.n) ? steps.count.output.n + 1 : 1 }}"}
                        transitions: [{when: steps.count.output.n < 3, goto: count}]
                """);

        Execution done = cluster.run(PARENT + "\noutputs: {n: '{{ steps.call.output.steps.count.output.n }}'}");

        assertThat(done.outputs()).isEqualTo(Map.of("n", 3L));
    }
}
