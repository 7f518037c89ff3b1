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
import dev.mantle.domain.value.Values;
import jakarta.inject.Inject;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Runs a coding agent. Each run gets the whole conversation, so it does not depend on the agent's own saved sessions.
 */
public final class CodingAgentRunner {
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
        Optional<String> failure = failure(agent, exit, result);
        return new ChatReply(
                ChatMessage.of(ChatMessage.Role.ASSISTANT, failure.orElseGet(() -> requireNonNull(result.answer))),
                failure.isPresent() ? ChatReply.FinishReason.FAILURE : ChatReply.FinishReason.STOP,
                model,
                result.usage,
                false);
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
        String reason = requireNonNullElse(result.failure, exit.lastErrorLines());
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
