package dev.mantle.connectors.ai.agent;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.mantle.application.credential.SecretMask;
import dev.mantle.connectors.ai.chat.ChatMessage;
import dev.mantle.connectors.ai.chat.ChatReply;
import dev.mantle.connectors.ai.chat.ChatRequest;
import dev.mantle.connectors.ai.chat.LenientJson;
import dev.mantle.connectors.shell.ProgramRunner;
import dev.mantle.domain.action.ActionCall;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Text;
import dev.mantle.domain.value.Values;
import jakarta.inject.Inject;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Runs a coding agent. Each run gets the whole conversation, so it does not depend on the agent's own saved sessions.
 */
public final class CodingAgentRunner {
    private static final int MAX_ERROR_LENGTH = 8_000;
    private static final Pattern ERROR_DOCUMENT =
            Pattern.compile("(?m)^(?:\\[ERROR] )?(\\{.*}$|\\{\\R(?:[ \\t].*+\\R)*+})");
    private static final Pattern COLOUR = Pattern.compile("\\e\\[[0-9;]*m");

    private final Json json;
    private final String folder;

    @Inject
    public CodingAgentRunner(Json json) {
        this(json, "");
    }

    /** Takes the programs from a folder, given with its closing slash, in place of the {@code PATH}. */
    public CodingAgentRunner(Json json, String folder) {
        this.json = json;
        this.folder = folder;
    }

    public ChatReply ask(CodingAgent agent, ChatRequest question, ActionCall call)
            throws IOException, InterruptedException {
        LenientJson params = new LenientJson(call.params());
        String model = params.get("model").text();
        List<String> command = new ArrayList<>(List.of(folder + agent));
        command.addAll(agent.arguments(
                model,
                params.get("args").items().stream()
                        .map(arg -> Values.text(arg.value(), json))
                        .toList()));
        ProgramRunner.ProgramResult exit = new ProgramRunner(json)
                .run(call, command, variables(agent, call), prompt(question.withSchemaInPrompt()));

        AgentRunResult result = new AgentRunResult();
        try (InputStream stdout = exit.stdout()) {
            AgentOutputReader output =
                    new AgentOutputReader(stdout, call.outputLimit(), SecretMask.of(call, json), json);
            if (agent.streams) {
                output.forEachLine(event -> agent.read(event, result, json));
            } else {
                agent.read(output.document(), result, json);
            }
        }
        if (result.failure == null && (exit.exitCode() != 0 || result.answer == null)) {
            readErrorDocument(agent, exit.stderr(), result);
        }
        Optional<String> failure = failure(agent, exit, result);
        return new ChatReply(
                ChatMessage.of(ChatMessage.Role.ASSISTANT, failure.orElseGet(() -> requireNonNull(result.answer))),
                failure.isPresent() ? ChatReply.FinishReason.FAILURE : ChatReply.FinishReason.STOP,
                model,
                result.usage,
                false,
                "",
                result.permissionDenials);
    }

    /** Gemini prints its JSON on standard error when it fails. */
    private void readErrorDocument(CodingAgent agent, String stderr, AgentRunResult result) {
        Matcher document = ERROR_DOCUMENT.matcher(stderr);
        while (result.failure == null && document.find()) {
            LenientJson printed = LenientJson.parse(document.group(1), json);
            if (printed.get("error").isPresent()) {
                agent.read(printed, result, json);
            }
        }
    }

    /** The end of standard error, which is where a program says why it gave up. */
    private static String endOf(String stderr) {
        String text = COLOUR.matcher(stderr).replaceAll("").strip();
        int start = text.length() <= MAX_ERROR_LENGTH ? 0 : text.indexOf('\n', text.length() - MAX_ERROR_LENGTH) + 1;
        return text.substring(start);
    }

    private static Map<String, String> variables(CodingAgent agent, ActionCall call) {
        Optional<String> key = call.credential().flatMap(credential -> credential.field("api_key", "key", "token"));
        return key.isPresent() && agent.keyVariable != null ? Map.of(agent.keyVariable, key.get()) : Map.of();
    }

    private static String prompt(ChatRequest question) {
        List<ChatMessage> messages = question.messages();
        String asked = messages.size() == 1
                ? messages.get(0).content()
                : "Write the assistant's next message in this conversation, without its tags.\n\n"
                        + ChatMessage.transcript(messages);
        return question.system().isEmpty() ? asked : question.system() + "\n\n" + asked;
    }

    private static Optional<String> failure(
            CodingAgent agent, ProgramRunner.ProgramResult exit, AgentRunResult result) {
        String reason = Text.abridge(requireNonNullElse(result.failure, endOf(exit.stderr())), MAX_ERROR_LENGTH);
        String because = reason.isBlank() ? "" : ": " + reason;
        if (exit.exitCode() != 0) {
            return Optional.of(agent + " ended with exit code " + exit.exitCode() + because);
        } else if (result.failure != null) {
            return Optional.of(agent + " reported an error" + because);
        }
        return result.answer == null
                ? Optional.of(agent + " printed no answer in its JSON format; check its version and args" + because)
                : Optional.empty();
    }
}
