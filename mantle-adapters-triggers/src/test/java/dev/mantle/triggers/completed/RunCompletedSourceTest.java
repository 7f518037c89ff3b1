package dev.mantle.triggers.completed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import dev.mantle.application.Mantle;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.trigger.EventStatus;
import dev.mantle.domain.trigger.TriggerEvent;
import dev.mantle.triggers.testing.CrashInjector;
import dev.mantle.triggers.testing.TestCluster;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunCompletedSourceTest {
    private static final String FIRST = """
            name: first
            inputs: {end: {default: completed}}
            steps: [{name: s, action: flow/end, params: {status: "{{ inputs.end }}", message: why}}]
            outputs: {n: 7}
            """;

    private final TestCluster nodes = new TestCluster();

    @AfterEach
    void close() {
        nodes.close();
    }

    private static void apply(Mantle node, String name, String options) {
        node.workflows()
                .applyText(
                        "name: " + name + "\ninputs: {n: {type: integer, default: 0}}\ntriggers: [{type: run_completed"
                                + options + "}]\nsteps: [{name: s, action: data/set}]");
    }

    private List<TriggerEvent> awaitEvents(int count) {
        return await().pollInterval(Duration.ofMillis(5)).until(nodes::events, events -> events.size() >= count);
    }

    @Test
    void eachTriggerHearsOfTheEndsThatItAsksFor() {
        Mantle node = nodes.start();
        node.workflows().applyText(FIRST);
        apply(node, "good", ", workflow: first");
        apply(node, "bad", ", workflow: first, status: error");
        apply(node, "either", ", workflow: first, status: both");

        Execution completed = node.executions().run("first", Map.of());
        node.executions().run("first", Map.of("end", "failed"));

        assertThat(awaitEvents(4))
                .extracting(TriggerEvent::workflow, event -> event.payload().get("error"), TriggerEvent::inputs)
                .containsExactlyInAnyOrder(
                        tuple("good", null, Map.of("n", 7L)),
                        tuple("either", null, Map.of("n", 7L)),
                        tuple("bad", "why", Map.of("n", 0L)),
                        tuple("either", "why", Map.of("n", 0L)));
        assertThat(nodes.events().stream()
                        .filter(event -> event.workflow().equals("good"))
                        .findFirst()
                        .orElseThrow()
                        .payload())
                .containsEntry("execution_id", completed.id().toString())
                .containsEntry("inputs", Map.of("end", "completed"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anEndWithNoServerUpFiresOnceAlthoughTheFirstServerDiesOverIt(boolean afterCommit) throws InterruptedException {
        Mantle command = nodes.start(builder -> builder.workers(false));
        command.workflows().applyText(FIRST);
        apply(command, "second", ", workflow: first");
        command.executions().run("first", Map.of());
        CrashInjector crash = new CrashInjector(afterCommit);
        Mantle dying = nodes.start(crash, builder -> builder);
        crash.await();
        dying.close();

        nodes.start();
        nodes.setTime("2027-01-04T09:00:00Z");

        await().until(() -> nodes.endingsWaitingFor("second.run_completed").isEmpty());
        assertThat(nodes.executions()).extracting(ExecutionSummary::workflow).containsExactly("second", "first");
    }

    @Test
    void twoWorkflowsThatStartEachOtherStopAfterTenAndTheHistoryNamesTheChain() {
        Mantle node = nodes.start();
        apply(node, "ping", "");
        apply(node, "pong", "");

        node.executions().run("ping", Map.of());

        TriggerEvent last = awaitEvents(11).get(10);
        assertThat(last.status()).isEqualTo(EventStatus.FAILED);
        assertThat(last.error()).endsWith("deeper than 10: " + "ping → pong → ".repeat(5) + "ping");
        assertThat(nodes.executions()).hasSize(11);
    }

    @Test
    void pastSixAMinuteForATriggerAndThirtyForAllExecutionsAreDeferred() {
        Mantle node = nodes.start();
        node.workflows().applyText(FIRST);
        IntStream.range(0, 6).forEach(n -> apply(node, "next-" + n, ", workflow: first"));

        IntStream.range(0, 7).forEach(n -> node.executions().run("first", Map.of()));

        List<TriggerEvent> fired = awaitEvents(42).stream()
                .filter(event -> event.status() == EventStatus.FIRED)
                .toList();
        assertThat(fired).hasSize(30);
        assertThat(fired.stream()
                        .collect(Collectors.groupingBy(TriggerEvent::workflow, Collectors.counting()))
                        .values())
                .allMatch(count -> count <= 6);
        assertThat(nodes.executions()).hasSize(7 + 42);
    }
}
