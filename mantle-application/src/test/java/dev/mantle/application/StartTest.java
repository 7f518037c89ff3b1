package dev.mantle.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.mantle.application.testing.ClusterTest;
import dev.mantle.domain.execution.ExecutionQuery;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StartTest extends ClusterTest {
    private static final String GREETING = """
            name: greet
            inputs: {%s: {type: string}}
            steps: [{name: a, action: data/set, params: {edition: %d}}]
            """;

    @Test
    void aRunByNameTakesTheVersionThatAnotherNodeHasJustApplied() {
        Mantle here = cluster.start(cluster.builder());
        Mantle there = cluster.start(cluster.builder());
        there.workflows().applyText(GREETING.formatted("who", 1));
        assertThat(here.executions().run("greet", Map.of("who", "x")).summary().version())
                .isEqualTo(1);

        there.workflows().applyText(GREETING.formatted("who", 2));
        assertThat(here.executions().run("greet", Map.of("who", "x")).summary().version())
                .isEqualTo(2);

        there.workflows().applyText(GREETING.formatted("whom", 3));
        assertThat(here.executions().run("greet", Map.of("whom", "x")).summary().version())
                .isEqualTo(3);
        assertThat(here.history().list(ExecutionQuery.latest(10))).hasSize(3);
    }

    @Test
    void aFullNodeStartsExecutionsInTheOrderOfTheirComing() {
        Mantle node = cluster.start(cluster.builder().capacity(1));
        node.workflows().applyText("""
                name: line
                inputs: {tag: {type: string}}
                steps: [{name: a, action: test/do, params: {tag: "{{ inputs.tag }}", gate: open}}]
                """);
        List<String> tags = IntStream.range(0, 300).mapToObj(Integer::toString).toList();

        for (String tag : tags) {
            node.executions().start("line", Map.of("tag", tag));
            if (tag.equals("250")) {
                probe.open("open");
            }
        }

        await().until(() -> probe.tags().size() == tags.size());
        assertThat(probe.tags().subList(0, 251)).isEqualTo(tags.subList(0, 251));
    }
}
