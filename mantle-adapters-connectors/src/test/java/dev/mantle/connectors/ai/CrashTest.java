package dev.mantle.connectors.ai;

import static dev.mantle.connectors.ai.ModelServer.calls;
import static dev.mantle.connectors.ai.ModelServer.says;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import dev.mantle.application.Mantle;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.store.JournalStore;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class CrashTest extends ModelTest {
    private static final ResponseDefinitionBuilder NEVER = says("lost").withFixedDelay(60_000);

    /** Cuts a node off from its journal while it waits for that reply, and lets another finish the execution. */
    private Execution dieAtRequest(int number, String workflow) {
        AtomicBoolean dead = new AtomicBoolean();
        JournalStore journal = (JournalStore) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {JournalStore.class}, (proxy, method, arguments) -> {
                    if (dead.get()) {
                        throw new IllegalStateException("the process is gone");
                    }
                    return method.invoke(database.journal(), arguments);
                });
        Mantle first = start(builder(binder -> binder.bind(JournalStore.class).toInstance(journal))
                .leaseDuration(Duration.ofSeconds(1)));
        first.workflows().apply(file(workflow));
        ExecutionId id = first.executions().start("w", Map.of()).id();
        await().until(() -> server.asked.size() == number);
        dead.set(true);
        first.close();
        return start(builder()).executions().await(id);
    }

    @Test
    void dyingInTheThirdRoundOfAToolLoopRepeatsNoFinishedCall() {
        server.willGive(
                calls("note", "{\"n\": 1}"),
                calls("note", "{\"n\": 2}"),
                NEVER,
                calls("note", "{\"n\": 3}"),
                says("Done"));

        Execution done = dieAtRequest(
                3,
                step(
                        "ai/completion",
                        "",
                        "tools: [{name: note, action: test/note, params: {n: '{{ tool_input.n }}'}}]"));

        assertThat(outputOf(done.step("ask").orElseThrow())).containsEntry("text", "Done");
        assertThat(toolCalls).map(call -> call.params().get("n")).containsExactly(1L, 2L, 3L);
        assertThat(server.asked).hasSize(5).element(3).isEqualTo(server.asked.get(2));
        assertThat(database.tokens().usedBy(done.id()))
                .isEqualTo(60)
                .isEqualTo(tokensOf(done.step("ask").orElseThrow()));
    }

    @Test
    void dyingInAConversationRepeatsNoFinishedTurnAndForgetsNoTokens() {
        server.willGive(says("one"), says("two"), NEVER, says("three"), says("Never asked"));

        Execution done = dieAtRequest(3, "token_budget: 45\n" + step("ai/conversation", "", ""));

        assertThat(done.error()).contains("used 45 tokens");
        assertThat(server.asked).hasSize(4);
        assertThat(server.contents(3)).containsExactly("Hello", "one", "Continue.", "two", "Continue.");
    }
}
