package dev.mantle.application.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.execution.StepExecution;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import org.junit.jupiter.api.Test;

class DebuggerTest extends SimulationTest {
    private static final String CHAIN = """
            inputs: {unused: {required: false}}
            sequential: true
            steps:
              - {name: a, action: test/do, params: {tag: a, v: 1}}
              - {name: b, action: test/do, params: {tag: b, v: "{{ steps.a.output.v + 1 }}"}}
              - {name: c, action: test/do, params: {tag: c, v: "{{ default(steps.b.output.v, 0) }}"}}
            hooks: {on_finish: [{name: z, action: test/do, params: {tag: z}}]}
            """;

    private final Script user = new Script();

    private Optional<Execution> debug(Set<String> breakpoints, StepDebugger.Choice... choices) {
        user.choices.addAll(List.of(choices));
        return simulator.debug(trial(CHAIN), breakpoints, user);
    }

    @Test
    void aStepCanBeEditedOrSkipped() {
        Execution done = debug(
                        Set.of(),
                        new StepDebugger.Edit(Map.of("v", 10)),
                        StepDebugger.Order.RUN,
                        StepDebugger.Order.RUN,
                        StepDebugger.Order.SKIP,
                        StepDebugger.Order.RUN)
                .orElseThrow();

        assertThat(user.pauses)
                .containsExactly(
                        "a {tag=a, v=1}",
                        "a {tag=a, v=10}",
                        "b {tag=b, v=11}",
                        "c {tag=c, v=11}",
                        "on_finish/z {tag=z}");
        assertThat(statuses(done)).contains("c: skipped");
    }

    @Test
    void retryingThePreviousStepRunsThatOneAgainAndNoEarlierOne() {
        Execution done = debug(Set.of("c"), StepDebugger.Order.RETRY_PREVIOUS, StepDebugger.Order.RUN)
                .orElseThrow();

        assertThat(probe.tags()).containsExactly("a", "b", "b", "c", "z");
        assertThat(step(done, "c").output()).containsEntry("v", 2L);
    }

    @Test
    void abortingRunsNothingMore() {
        assertThat(debug(Set.of("b"), StepDebugger.Order.ABORT)).isEmpty();
        assertThat(probe.tags()).containsExactly("a");
    }

    @Test
    void oneStepRunsAloneOnMockedOutputs() {
        Execution done = simulator.runStep(trial(CHAIN), "b", Map.of("a", Map.of("v", 41L)), user);

        assertThat(probe.tags()).containsExactly("b");
        assertThat(done.steps())
                .singleElement()
                .satisfies(step -> assertThat(step.output()).containsEntry("v", 42L));
    }

    @Test
    void aMissingMockIsNamed() {
        assertThatThrownBy(() -> simulator.runStep(trial(CHAIN), "b", Map.of(), user))
                .hasMessageContaining("--mock a=");
    }

    @Test
    void aStepOfALoopGetsItsItemFromAMock() {
        SimulationRequest trial = trial(
                "steps: [{name: each, for_each: [1], steps: [{name: s, action: test/do, params: {tag: '{{ loop.item }}'}}]}]");

        Execution done = simulator.runStep(trial, "s", Map.of("loop", Map.of("item", "x")), user);

        assertThat(probe.tags()).containsExactly("x");
        assertThat(statuses(done)).containsExactly("s: completed");
    }

    private static final class Script implements StepDebugger {
        final Queue<Choice> choices = new ArrayDeque<>();
        final List<String> pauses = new ArrayList<>();

        @Override
        public Choice pause(Pause pause) {
            pauses.add(pause.path() + " " + pause.params());
            return choices.remove();
        }

        @Override
        public boolean approves(String path, String message) {
            return true;
        }

        @Override
        public void stepChanged(ExecutionSummary execution, StepExecution step) {}
    }
}
