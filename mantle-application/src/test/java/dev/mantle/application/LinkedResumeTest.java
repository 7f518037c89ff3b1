package dev.mantle.application;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.application.testing.ClusterTest;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.execution.ResumeRequest;
import dev.mantle.domain.execution.StepStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A linked resume repeats nothing and drops nothing, also when inputs are converted or changed, or steps have moved. */
class LinkedResumeTest extends ClusterTest {
    private static final String GATE = "{name: gate, action: test/do, params: {tag: gate}}";

    private Execution resume(ResumeRequest request) {
        probe.breakOnly();
        return cluster.executions().resume(request);
    }

    @Test
    void aChildsListThatIsGivenAsTextDoesNotCountAsChanged() {
        cluster.apply("""
                name: payer
                inputs: {who: {type: list}}
                steps: [{name: pay, for_each: inputs.who, action: test/do, params: {tag: "{{ loop.item }}"}}]
                """);
        probe.breakOnly("c");
        Execution failed = cluster.run("""
                steps: [{name: sub, action: workflow/run, params: {workflow: payer, inputs: {who: '["a","b","c"]'}}}]
                """);

        assertThat(resume(ResumeRequest.of(failed.id())).status()).isEqualTo(ExecutionStatus.COMPLETED);
        assertThat(probe.tags()).containsExactly("a", "b", "c", "c");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aChildsLoopIsNotRedoneBecauseAnotherPartOfItsInputDiffers(boolean plain) {
        cluster.apply("""
            name: payer
            inputs: {batch: {type: object}}
            steps: [{name: pay, for_each: inputs.batch.who, action: test/do, params: {tag: "{{ loop.item.name }}"}}]
            """);
        probe.breakOnly("b");
        Execution failed = cluster.run("""
            inputs: {note: {default: first}}
            steps:
              - name: sub
                action: workflow/run
                params: {workflow: payer, inputs: {batch: {ref: "{{ execution.id }}", who: [{name: a, ref: "%s"}, {name: b}]}}}
            """.formatted(plain ? "{{ execution.id }}" : "fixed"));

        resume(ResumeRequest.of(failed.id()).withInputs(plain ? Map.of() : Map.of("note", "second")));
        assertThat(probe.tags()).containsExactly("a", "b", "b");
    }

    @Test
    void aLoopThatOneResumeRedidAndTheStepsAfterItAreReusedByTheNext() {
        probe.breakOnly("gate");
        Execution first = cluster.run("""
            sequential: true
            inputs: {items: {type: list, default: [a]}}
            steps:
              - {name: pay, for_each: inputs.items, action: test/do, params: {tag: "{{ loop.item }}"}}
              - {name: report, action: test/do, params: {tag: report}}
              -\s""" + GATE);
        probe.breakOnly("c");
        Execution second = cluster.executions()
                .resume(ResumeRequest.of(first.id()).withInputs(Map.of("items", List.of("b", "c"))));
        probe.breakOnly("gate");
        Execution third = cluster.executions().resume(second.id());
        assertThat(probe.tags()).containsExactly("a", "report", "gate", "b", "c", "c", "gate");

        resume(ResumeRequest.of(third.id()).from("report"));
        assertThat(probe.tags()).hasSize(9).endsWith("gate", "report", "gate");
    }

    @Test
    void aBreakInARoundThatFinishedAfterAnotherStepHadFailedStillHolds() {
        probe.breakOnly("gate");
        ExecutionId id = cluster.begin("""
            steps:
              - {name: pay, for_each: [a, b], break_when: "true", action: test/do, params: {tag: "{{ loop.item }}", gate: go}}
              -\s""" + GATE);
        cluster.until(id, "gate", StepStatus.FAILED);
        probe.open("go");
        cluster.executions().await(id);

        assertThat(resume(ResumeRequest.of(id)).status()).isEqualTo(ExecutionStatus.COMPLETED);
        assertThat(probe.tags()).containsExactlyInAnyOrder("a", "gate", "gate");
    }

    @Test
    void aChildIsStillFoundAfterAResumeThatNeverGotToIt() {
        cluster.apply("name: child\nsequential: true\nsteps: [{name: pay, action: test/do, params: {tag: pay}}, " + GATE
                + "]");
        probe.breakOnly("gate");
        Execution failed = cluster.run("""
                steps:
                  - name: sub
                    action: workflow/run
                    params: {workflow: child}
                    hooks:
                      pre: [{name: lock, action: test/do, params: {tag: lock}}]
                      post: [{name: unlock, action: data/set}]
                """);
        probe.breakOnly("lock");
        Execution again = cluster.executions().resume(failed.id());

        assertThat(resume(ResumeRequest.of(again.id())).status()).isEqualTo(ExecutionStatus.COMPLETED);
        assertThat(probe.tags()).containsExactly("lock", "pay", "gate", "lock", "lock", "gate");
    }

    @Test
    void aPreHookThatNoPostHookHasUndoneIsNotRepeated() {
        probe.breakOnly("gate");
        Execution failed = cluster.run(
                "steps: [{name: s, action: test/do, params: {tag: gate}, hooks: {pre: [{name: pay, action: test/do, params: {tag: pay}}]}}]");

        resume(ResumeRequest.of(failed.id()));
        assertThat(probe.tags()).containsExactly("pay", "gate", "gate");
    }

    @ParameterizedTest
    @ValueSource(strings = {"steps", "parallel", "for_each: [1], steps"})
    void aStepThatMovesIntoACompletedBlockRunsOnce(String body) {
        String first = "{name: a, action: test/do, params: {tag: a}}";
        String moved = "{name: migrate, action: test/do, params: {tag: migrate}}";
        probe.breakOnly("gate");
        Execution failed = cluster.run(
                "sequential: true\nsteps: [{name: prepare, %s: [%s]}, %s, %s]".formatted(body, first, GATE, moved));
        cluster.apply(
                "sequential: true\nsteps: [{name: prepare, %s: [%s, %s]}, %s]".formatted(body, first, moved, GATE));

        assertThat(resume(ResumeRequest.of(failed.id()).onLatestVersion()).status())
                .isEqualTo(ExecutionStatus.COMPLETED);
        assertThat(probe.tags()).containsExactly("a", "gate", "migrate", "gate");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "%s",
                "{name: block, steps: [%s]}",
                "{name: outer, for_each: [1], parallel: [%s]}",
                "{name: t, template: loop, with: {items: '{{ inputs.items }}'}}"
            })
    void aCompletedLoopOverAChangedInputIsRedoneAndNothingElseIs(String around, @TempDir Path folder)
            throws IOException {
        String loop = "{name: each, for_each: inputs.items, action: test/do, params: {tag: '{{ loop.item }}'}}";
        Files.writeString(
                Files.createDirectory(folder.resolve("templates")).resolve("loop.yaml"),
                "parameters: {items: {type: list}}\nsteps: [" + loop.replace("inputs.", "parameters.") + "]");
        cluster.node().workflows().apply(Files.writeString(folder.resolve("w.yaml"), """
                name: w
                sequential: true
                inputs: {items: {type: list}}
                steps: [%s, {name: after, action: test/do, params: {tag: after}}, %s]
                """.formatted(
                        around.replace("%s", loop), GATE)));
        probe.breakOnly("gate");
        Execution failed = cluster.executions().run("w", Map.of("items", List.of("a")));
        cluster.executions().resume(ResumeRequest.of(failed.id()).withInputs(Map.of("items", "[\"a\"]")));
        assertThat(probe.tags()).as("the same items, as text").containsExactly("a", "after", "gate", "gate");

        resume(ResumeRequest.of(failed.id()).withInputs(Map.of("items", List.of("x", "y"))));
        assertThat(probe.tags()).containsExactly("a", "after", "gate", "gate", "x", "y", "gate");
    }
}
