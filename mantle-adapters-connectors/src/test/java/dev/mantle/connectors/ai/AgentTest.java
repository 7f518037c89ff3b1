package dev.mantle.connectors.ai;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.StepExecution;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AgentTest extends ModelTest {

    private void install(String program, String script) {
        Path file = write(program, "#!/bin/sh\necho \"$*\" > args\ncat > prompt\n" + script + "\n");
        assertThat(file.toFile().setExecutable(true)).isTrue();
    }

    private static String printing(String output) {
        return "cat <<'END'\n" + output.replace('\'', '"') + "\nEND";
    }

    private StepExecution ask(String program, String keys) {
        return run(step("ai/agent", keys, "args: [--extra]\nprovider: " + program))
                .step("ask")
                .orElseThrow();
    }

    private void assertAnswered(String program, String args) {
        StepExecution step = ask(program, "");
        assertThat(outputOf(step)).isEqualTo(parse("""
                {'text': '[1]', 'json': [1], 'usage': {'prompt_tokens': 10, 'completion_tokens': 5, 'total_tokens': 15}}"""));
        assertThat(folder.resolve("args")).hasContent(args);
        assertThat(folder.resolve("prompt")).hasContent("Hello");
    }

    @Test
    void claudePrintsOneResult() {
        install("claude", "echo $ANTHROPIC_API_KEY > key\n" + printing("""
                {'type': 'result', 'subtype': 'success', 'is_error': false, 'result': '[1]',
                 'usage': {'input_tokens': 2, 'cache_creation_input_tokens': 3, 'cache_read_input_tokens': 5, 'output_tokens': 5}}"""));

        assertAnswered("claude", "--print --output-format json --model=m --extra");
        assertThat(folder.resolve("key")).hasContent(KEY);
    }

    @Test
    void codexPrintsEventsOfAnyLength() {
        install(
                "codex",
                "yes '{\"type\": \"item.updated\", \"pad\": \"" + "x".repeat(1_000) + "\"}' | head -n 1500\n"
                        + printing("""
                {'type': 'error', 'message': 'Reconnecting... 1/5'}
                {'type': 'item.completed', 'item': {'id': 'item_0', 'type': 'agent_message', 'text': 'Looking'}}
                {'type': 'item.completed', 'item': {'id': 'item_1', 'type': 'agent_message', 'text': '[1]'}}
                {'type': 'turn.completed', 'usage': {'input_tokens': 10, 'cached_input_tokens': 8, 'output_tokens': 5}}"""));

        assertAnswered("codex", "exec --json --model=m --extra -");
    }

    @Test
    void geminiPrintsADocumentAfterItsNotices() {
        install("gemini", printing("""
                Loaded cached credentials.
                {
                  'response': '[1]',
                  'stats': {'models': {'a': {'tokens': {'prompt': 6, 'candidates': 1, 'thoughts': 2, 'total': 9}},
                                       'b': {'tokens': {'prompt': 4, 'candidates': 2, 'total': 6}}}}
                }"""));

        assertAnswered("gemini", "--output-format json --model=m --extra");
    }

    @Test
    void opencodePrintsItsStepsOfWhichTheLastAnswers() {
        install("opencode", printing("""
                {'type': 'step_start', 'part': {}}
                {'type': 'text', 'part': {'text': 'Looking'}}
                {'type': 'step_finish', 'part': {'tokens': {'input': 4, 'output': 1, 'reasoning': 2, 'cache': {'read': 0, 'write': 1}}}}
                {'type': 'step_start', 'part': {}}
                {'type': 'text', 'part': {'text': '[1]'}}
                {'type': 'step_finish', 'part': {'tokens': {'input': 1, 'output': 2, 'reasoning': 0, 'cache': {'read': 4, 'write': 0}}}}"""));

        assertAnswered("opencode", "run --format json --model=m --extra");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            claude   | {'type': 'result', 'subtype': 'success', 'is_error': true, 'result': 'Sign in'}
            claude   | [{'type': 'system'}, {'type': 'result', 'subtype': 'error_during_execution', 'errors': ['Sign in']}]
            codex    | {'type': 'turn.failed', 'error': {'message': 'Sign in'}}
            gemini   | {'error': {'type': 'AuthError', 'message': 'Sign in', 'code': 41}}
            opencode | {'type': 'error', 'error': {'name': 'ProviderAuthError', 'data': {'message': 'Sign in'}}}
            """)
    void anErrorThatIsReportedFailsTheStepWhateverTheExitCode(String program, String output) {
        install(program, printing(output));

        assertThat(ask(program, "").error()).isEqualTo("ai/agent: " + program + " reported an error: Sign in");
    }

    @Test
    void aProgramThatIsMissingFailsOrHangsSaysSo() {
        assertThat(ask("codex", "").error()).contains("cannot run", "codex");
        install("codex", "echo \"bad key $CODEX_API_KEY\" >&2; exit 2");
        assertThat(ask("codex", "").error()).isEqualTo("ai/agent: codex ended with exit code 2: bad key ***");
        install("codex", "echo plain words");
        assertThat(ask("codex", "").error()).contains("printed no answer");
        install("codex", "sleep 60");
        assertThat(ask("codex", "timeout: 200ms").error()).endsWith("timed out after 200ms");
    }

    @Test
    void anAgentCanHoldAConversation() throws IOException {
        install("gemini", printing("{'response': 'Hi'}"));

        Execution done = run(
                "steps: [{name: a, action: ai/conversation, params: {provider: gemini, prompt: Hello, max_turns: 2}}]");

        assertThat(outputOf(done.step("a").orElseThrow())).containsEntry("turns", 2L);
        assertThat(Files.readString(folder.resolve("prompt")))
                .containsSubsequence("Hello", "<assistant>\nHi", "Continue.");
    }

    @Test
    void claudesSubagentsAreCountedAndWhatItWasDeniedIsShown() {
        install("claude", printing("""
                {'type': 'result', 'subtype': 'success', 'result': 'Done', 'usage': {'input_tokens': 200, 'output_tokens': 14},
                 'modelUsage': {'large': {'inputTokens': 200, 'outputTokens': 14},
                                'small': {'inputTokens': 7, 'cacheReadInputTokens': 40000, 'cacheCreationInputTokens': 9000, 'outputTokens': 1000}},
                 'permission_denials': [{'tool_name': 'Bash', 'tool_use_id': 't', 'tool_input': {}}]}"""));

        StepExecution step = ask("claude", "");

        assertThat(tokensOf(step)).isEqualTo(50_221);
        assertThat(step.output())
                .containsEntry(
                        "permission_denials", parse("[{'tool_name': 'Bash', 'tool_use_id': 't', 'tool_input': {}}]"));
    }

    @Test
    void anErrorOnStandardErrorIsShownWhole() {
        install("gemini", "exec >&2\n" + printing("""
                Loaded cached credentials.
                {
                  'session_id': 's',
                  'error': {
                    'type': 'Error',
                    'message': 'Please set an Auth method',
                    'code': 41
                  }
                }
                Bye""") + "\nexit 41");
        assertThat(ask("gemini", "").error())
                .isEqualTo("ai/agent: gemini ended with exit code 41: Please set an Auth method");

        install("codex", "echo 'Not inside a trusted directory' >&2; seq 400 >&2; exit 1");
        assertThat(ask("codex", "").error())
                .contains("Not inside a trusted directory")
                .endsWith("400");
    }
}
