package dev.mantle.connectors.ai;

import static dev.mantle.connectors.ai.ModelServer.calls;
import static dev.mantle.connectors.ai.ModelServer.claude;
import static dev.mantle.connectors.ai.ModelServer.says;
import static dev.mantle.connectors.ai.ModelServer.thinksAndCalls;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.connectors.ai.chat.ChatMessage;
import dev.mantle.connectors.ai.chat.LenientJson;
import dev.mantle.connectors.ai.chat.TokenUsage;
import dev.mantle.domain.execution.Execution;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConversationTest extends ModelTest {

    private Map<String, Object> converse(String params) {
        return outputOf(run(step("ai/conversation", "", params)).step("ask").orElseThrow());
    }

    /** Each reply takes a little over 100 tokens. */
    private void answerAtLength(String... names) {
        Stream.of(names)
                .forEach(name ->
                        server.willGive(says(name.equals("summary") ? "In short" : name + " word".repeat(100))));
    }

    private List<String> firstWords(int request) {
        return server.contents(request).stream()
                .map(content -> content.split(" ", 2)[0])
                .toList();
    }

    @Test
    void goesOnUntilItsConditionHolds() {
        server.willGive(says("DONE already"), says("Draft"), says("DONE"));

        Map<String, Object> output = converse("continue_prompt: Better\nstop_when: turn > 1 && reply.contains('DONE')");

        assertThat(output)
                .containsEntry("text", "DONE")
                .containsEntry("turns", 3L)
                .containsEntry("stop_reason", "condition");
        assertThat(server.contents(2)).containsExactly("Hello", "DONE already", "Better", "Draft", "Better");
        assertThat(new LenientJson(output.get("messages")).items())
                .hasSize(6)
                .last()
                .isEqualTo(new LenientJson(parse("{'role': 'assistant', 'content': 'DONE'}")));
    }

    @ParameterizedTest
    @CsvSource({"max_turns: 2, max_turns", "max_total_tokens: 16, max_tokens"})
    void stopsAtALimit(String limit, String reason) {
        server.willGive(says("a"), says("b"), says("c"));

        assertThat(converse(limit)).containsEntry("turns", 2L).containsEntry("stop_reason", reason);
    }

    @Test
    void continuesAnEarlierStepWithItsSystemPromptAtAnotherProvider() {
        server.willGive(calls("note", "{}"), says("First"), claude("end_turn", ""), claude("end_turn", ""));

        Execution done = run("""
                steps:
                  - name: later
                    action: ai/conversation
                    credential: model
                    params: {provider: anthropic, model: m, prompt: And now, continue_from: first-talk, max_turns: 2}
                  - name: first-talk
                    action: ai/conversation
                    credential: model
                    params: {model: m, prompt: Hello, system_prompt: Be brief, max_turns: 1, tools: [{name: note, action: test/note}]}
                """);

        assertThat(done.error()).isNull();
        assertThat(server.asked.get(2).get("system").text()).isEqualTo("Be brief");
        assertThat(server.asked.get(2).get("messages").items())
                .map(message ->
                        message.get("content").items().get(0).get("text").text())
                .containsExactly("Hello", "First", "And now");
    }

    @ParameterizedTest
    @CsvSource({
        "truncate_oldest, Rules Continue. two Continue. three Continue.",
        "truncate_middle, Rules Hello one Continue. three Continue."
    })
    void dropsWholeTurnsAndKeepsTheSystemPrompt(String strategy, String sent) {
        answerAtLength("one", "two", "three", "four");

        Map<String, Object> output =
                converse("system_prompt: Rules\nmax_turns: 4\nmax_context_tokens: 280\ncontext_strategy: " + strategy);

        assertThat(firstWords(3)).containsExactly(sent.split(" "));
        assertThat((List<?>) output.get("messages")).hasSize(9);
    }

    @Test
    void summarizesWhatDoesNotFitAndCountsThat() {
        answerAtLength("one", "two", "three", "summary", "four");

        Map<String, Object> output =
                converse("system_prompt: Rules\nmax_turns: 4\nmax_context_tokens: 330\ncontext_strategy: summarize");

        assertThat(server.contents(3).get(1)).contains("one word", "two word").doesNotContain("three");
        assertThat(firstWords(4)).containsExactly("Rules", "A", "Understood.", "Continue.", "three", "Continue.");
        assertThat(server.contents(4).get(1)).endsWith("In short");
        assertThat(TokenUsage.of(new LenientJson(output.get("usage"))).total()).isEqualTo(75);
    }

    @Test
    void aTurnThatCannotFitIsNotSent() {
        assertThat(run(step("ai/conversation", "", "max_context_tokens: 5")).error())
                .contains("max_context_tokens is 5");
        assertThat(server.asked).isEmpty();
    }

    @Test
    void theTokenizerIsOpenAisAndTakesSpecialTokensAsText() {
        TokenCounter tokenizer = new TokenCounter();

        assertThat(tokenizer.count("gpt-4o", ChatMessage.of(ChatMessage.Role.USER, "hello world")))
                .isEqualTo(4 + 2);
        assertThat(tokenizer.count("gpt-4o", ChatMessage.of(ChatMessage.Role.USER, "<|endoftext|>")))
                .isGreaterThan(4 + 1);
        assertThat(tokenizer.truncate("gpt-4o", "hello world", 1)).isEqualTo("hello");
    }

    @Test
    void trimmingInTheMiddleOfATurnDropsTheThinkingThatWasSignedBefore() {
        String text = "{\"type\": \"text\", \"text\": \"%s\"}";
        server.willGive(
                claude("end_turn", text.formatted("old" + " word".repeat(250))),
                thinksAndCalls("S1", "{}"),
                thinksAndCalls("S2", "{\"a\": \"%s\"}".formatted(" word".repeat(150))),
                thinksAndCalls("S3", "{}"),
                claude("end_turn", text.formatted("new")));

        converse(
                "provider: anthropic\nmax_turns: 2\nmax_context_tokens: 400\ntools: [{name: note, action: test/note}]");

        assertThat(server.asked.get(2).toString()).contains("old word", "S1");
        assertThat(server.asked.get(3).toString()).doesNotContain("old word", "S1", "S2");
        assertThat(server.asked.get(4).toString()).contains("S3").doesNotContain("S1", "S2");
    }
}
