package dev.mantle.connectors.ai;

import static dev.mantle.connectors.ai.ModelServer.calls;
import static dev.mantle.connectors.ai.ModelServer.choice;
import static dev.mantle.connectors.ai.ModelServer.claude;
import static dev.mantle.connectors.ai.ModelServer.error;
import static dev.mantle.connectors.ai.ModelServer.json;
import static dev.mantle.connectors.ai.ModelServer.says;
import static dev.mantle.connectors.ai.ModelServer.thinksAndCalls;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.connectors.ai.chat.LenientJson;
import dev.mantle.domain.action.ActionCall;
import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.StepExecution;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;

class ToolsTest extends ModelTest {
    private static final String NOTE = """
            tools:
              - name: note
                action: test/note
                input_schema: {type: object, properties: {n: {type: integer}, fixed: {type: string}}}
                params: {fixed: mine}
            """;

    @Test
    void argumentsFillOnlyWhatTheToolLeavesOutAndItsSchemaNames() {
        server.willGive(
                calls("note", "{\"n\": 12345678901234567, \"fixed\": \"theirs\", \"extra\": 1}", "note", ""),
                says("Done"));

        StepExecution step = complete(NOTE);

        assertThat(outputOf(step)).containsEntry("text", "Done");
        assertThat(tokensOf(step)).isEqualTo(30);
        assertThat(server.contents(1)).endsWith("{\"fixed\":\"mine\",\"n\":12345678901234567}", "{\"fixed\":\"mine\"}");
    }

    @Test
    void argumentsStayDataInACommandAndAUrl() {
        String text = "$(touch f); it's {{ env.BASE }} a&b#c";
        String arguments = ModelServer.JSON.write(Map.of("command", text));
        server.willGive(calls("echo", arguments, "get", arguments), json(200, "{\"hit\": 1}"), says("Done"));

        StepExecution step = complete("""
                tools:
                  - name: echo
                    action: shell/run
                    input_schema: &input {properties: {command: {type: string}}}
                    params: {command: "printf %s {{ tool_input.command }}"}
                  - name: get
                    action: http/request
                    credential: tool
                    input_schema: *input
                    params: {url: "{{ env.BASE }}/web/find?q={{ inputs.tool_input.command }}"}
                """);

        assertThat(step.error()).isNull();
        assertThat(folder.resolve("f")).doesNotExist();
        assertThat(server.requests.get(1).queryParameter("q").values()).containsExactly(text);
        assertThat(server.requests.get(1).getHeader("Authorization")).isEqualTo("Bearer " + TOOL_KEY);
        assertThat(server.contents(2).get(2)).contains("\"stdout\":\"" + text + "\"");
        assertThat(server.contents(2).get(3)).contains("\"json\":{\"hit\":1}").doesNotContain("\"body\"");
    }

    @Test
    void aToolsSecretIsMaskedAndItIsNotGivenTheModels() {
        server.willGive(calls("env", "{}"), says("Done"));

        complete(
                "tools: [{name: env, action: shell/run, credential: tool, params: {command: 'echo $CREDENTIAL_KEY:$CREDENTIAL_API_KEY:; exit 3'}}]");

        assertThat(server.contents(1).get(2))
                .startsWith("Error: shell/run: the command ended with exit code 3")
                .contains("***::");
    }

    @Test
    void whateverGoesWrongGoesBackToTheModel() {
        ActionDeclaration slow = ActionDeclaration.named("test/slow", "Never ends.")
                .defaultTimeout(Duration.ofMillis(50))
                .build();
        start(builder().action(slow, call -> {
            new CountDownLatch(1).await();
            return Map.of();
        }));
        server.willGive(
                calls("nope", "{}", "note", "{\"n\": \"x\"}", "note", "{\"n", "slow", "{}", "note", "{}"),
                says("Sorry"));

        assertThat(complete("max_tool_calls_per_round: 4\n" + NOTE + "  - {name: slow, action: test/slow}")
                        .error())
                .isNull();

        assertThat(server.contents(1).subList(2, 7))
                .satisfiesExactly(
                        result -> assertThat(result)
                                .isEqualTo("Error: there is no such tool; the tools are [note, slow]"),
                        result -> assertThat(result).startsWith("Error: the arguments are wrong: at $/n"),
                        result -> assertThat(result).endsWith("they must be a JSON object"),
                        result -> assertThat(result).isEqualTo("Error: test/slow: timed out after 50ms"),
                        result -> assertThat(result).contains("not run, since only 4"));
        assertThat(toolCalls).isEmpty();
    }

    @Test
    void theStepsTimeoutEndsAToolAndTheStep() {
        server.willGive(calls("nap", "{}"), says("Never asked"));

        StepExecution step =
                complete("timeout: 1s", "tools: [{name: nap, action: shell/run, params: {command: sleep 60}}]");

        assertThat(step.error()).isEqualTo("ai/completion: timed out after 1s");
        assertThat(server.asked.size()).isLessThan(2);
    }

    @Test
    void aModelThatNeverAnswersFailsAtTheLimit() {
        server.willGive(calls("note", "{}"), calls("note", "{}"), calls("note", "{}"));

        assertThat(complete("max_tool_rounds: 2\n" + NOTE).error()).contains("after 2 round(s); raise max_tool_rounds");
        assertThat(toolCalls.stream().map(ActionCall::idempotencyKey))
                .hasSize(2)
                .doesNotHaveDuplicates();
    }

    @Test
    void aRetryAsksAgainForABrokenAnswerAndForNothingBeforeIt() {
        server.willGive(calls("note", "{}"), says("It is one."), says("{\"value\": \"one\"}"), says("{\"value\": 1}"));

        StepExecution step =
                complete("retry: {max_attempts: 2, initial_delay: 1ms}", "output_schema: {type: integer}\n" + NOTE);

        assertThat(outputOf(step)).containsEntry("json", 1L);
        assertThat(toolCalls).hasSize(1);
        assertThat(server.asked.get(3)).isEqualTo(server.asked.get(2));
    }

    @Test
    void outsideOpenAiTheSchemaComesOnlyWithTheRequestForTheAnswer() {
        server.willGive(
                calls("note", "{}"),
                says("It is one."),
                error(
                        400,
                        "INVALID_ARGUMENT",
                        "Function calling with a response mime type: 'application/json' is unsupported"),
                says("{\"value\": 1}"));

        assertThat(outputOf(complete("output_schema: {type: integer}\n" + NOTE)))
                .containsEntry("json", 1L);
        assertThat(server.asked)
                .map(request -> request.get("response_format").isPresent())
                .containsExactly(false, false, true, true);
        assertThat(server.asked)
                .map(request -> request.toString().contains("tool_call_id"))
                .containsExactly(false, true, true, false);
        assertThat(server.contents(3))
                .contains("It is one.")
                .anyMatch(content -> content.startsWith("The tool returned"));
    }

    @Test
    void aReplyThatAlreadyMatchesTheSchemaIsNotAskedForAgain() {
        server.willGive(calls("note", "{}"), says("1"));

        assertThat(outputOf(complete("output_schema: {type: integer}\n" + NOTE)))
                .containsEntry("json", 1L);
        assertThat(server.asked).hasSize(2);
    }

    @Test
    void thinkingWhoseSignatureIsRefusedIsLeftOut() {
        server.willGive(
                thinksAndCalls("S1", "{}"),
                error(400, "invalid_request_error", "messages.1.content.0: Invalid `signature` in `thinking` block"),
                claude("end_turn", ""));

        assertThat(complete("provider: anthropic\n" + NOTE).error()).isNull();
        assertThat(server.asked)
                .map(request -> request.toString().contains("S1"))
                .containsExactly(false, true, false);
    }

    @Test
    void signedReasoningGoesBackUntouched() {
        String blocks = """
                {"type": "thinking", "thinking": "", "signature": "S1"},
                {"type": "tool_use", "id": "toolu_1", "name": "note", "input": {"n": 1}},
                {"type": "thinking", "thinking": "", "signature": "S2"},
                {"type": "tool_use", "id": "toolu_2", "name": "nope", "input": {}}""";
        Object signed = parse("""
                [{'id': 'c', 'type': 'function', 'function': {'name': 'note', 'arguments': '{}'},
                  'extra_content': {'google': {'thought_signature': 'G'}}}]""");
        server.willGive(
                claude("tool_use", blocks),
                claude("end_turn", ""),
                choice(Map.of("tool_calls", signed), "stop"),
                says(""));

        assertThat(complete("provider: anthropic\n" + NOTE).error()).isNull();
        assertThat(complete(NOTE).error()).isNull();

        List<LenientJson> sent = server.asked.get(1).get("messages").items();
        assertThat(sent.get(1).get("content").value()).isEqualTo(parse("[" + blocks + "]"));
        assertThat(sent.get(2).get("content").items())
                .map(result -> result.get("is_error").value())
                .containsExactly(false, true);
        assertThat(server.asked
                        .get(3)
                        .get("messages")
                        .items()
                        .get(1)
                        .get("tool_calls")
                        .value())
                .isEqualTo(signed);
    }

    @Test
    void aToolWaitsForTheStepsThatItReadsEvenThroughATemplate() {
        write("templates/t.yaml", "name: t\n" + step("ai/completion", "", ""));
        server.willGive(calls("note", "{\"n\": 2}"), says("Done"));

        Execution done = run("""
                steps:
                  - name: call
                    template: t
                    params:
                      tools:
                        - name: note
                          action: test/note
                          params: {sum: "{{ steps.base.output.n + tool_input.n }}", key: "{{ attempt.idempotency_key }}"}
                  - {name: base, action: data/set, params: {n: 40}}
                """);

        assertThat(done.error()).isNull();
        assertThat(toolCalls.get(0).params())
                .isEqualTo(Map.of("sum", 42L, "key", toolCalls.get(0).idempotencyKey()));
    }
}
