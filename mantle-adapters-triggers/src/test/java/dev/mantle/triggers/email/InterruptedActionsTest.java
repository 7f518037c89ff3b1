package dev.mantle.triggers.email;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.execution.ResumeRequest;
import dev.mantle.domain.value.Values;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The server does as it is told, but the step never hears of it. */
class InterruptedActionsTest extends GreenMailFixture {
    private static final String READ =
            "{name: read, action: email/receive, credential: desk, params: {mark_seen: true, limit: '{{ inputs.limit }}'}}";

    @Test
    void aResumeGetsTheMessagesThatTheFailedStepMarkedSeen() {
        deliver("a", "b", "c");
        Execution failed = failAfter("STORE", READ);
        assertThat(seen()).containsExactly(1L, 2L, 3L);
        assertThat(relay.count("STORE")).isEqualTo(1);
        deliver("d");

        assertThat(subjectsIn(mantle.executions().resume(failed.id()))).containsExactly("a", "b", "c");
        assertThat(seen()).containsExactly(1L, 2L, 3L);
    }

    @Test
    void aResumeFromTheStepOrWithOtherParamsChoosesAnew() {
        deliver("a");
        Execution failed = failAfter("STORE", READ);

        deliver("b");
        assertThat(subjectsIn(
                        mantle.executions().resume(ResumeRequest.of(failed.id()).from("read"))))
                .containsExactly("b");
        deliver("c");
        assertThat(subjectsIn(
                        mantle.executions().resume(ResumeRequest.of(failed.id()).withInputs(Map.of("limit", 1)))))
                .containsExactly("c");
    }

    @Test
    void aResumeKnowsThatTheFailedStepDeletedItsMessage() {
        deliver("a");
        Execution failed =
                failAfter("EXPUNGE", "{name: drop, action: email/delete, credential: desk, params: {uid: 1}}");
        assertThat(inbox.getMessageCount()).isZero();

        assertThat(mantle.executions().resume(failed.id()).status()).isEqualTo(ExecutionStatus.COMPLETED);
    }

    private Execution failAfter(String command, String step) {
        mantle.workflows().applyText("name: w\ninputs: {limit: {type: integer, default: 10}}\nsteps: [" + step + "]");
        relay.toClient = line -> line.contains(command) ? line.replace(" OK ", " NO ") : line;
        Execution failed = mantle.executions().run("w", Map.of());
        relay.toClient = line -> line;
        assertThat(failed.status()).isEqualTo(ExecutionStatus.FAILED);
        return failed;
    }

    private static List<Object> subjectsIn(Execution execution) {
        return ((List<?>) execution.step("read").orElseThrow().output().get("messages"))
                .stream().map(message -> Values.asMap(message).get("subject")).toList();
    }
}
