package dev.mantle.connectors.ai.agent;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.mantle.application.credential.SecretMask;
import dev.mantle.connectors.ai.chat.Message;
import dev.mantle.connectors.ai.chat.Question;
import dev.mantle.connectors.ai.chat.Reply;
import dev.mantle.connectors.ai.chat.Tree;
import dev.mantle.connectors.shell.Program;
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

/** Asks an agent program. Each run is given the whole conversation, so none depends on a session kept by the last. */
public final class AgentRunner {
    private final Json json;
    private final String folder;

    @Inject
    public AgentRunner(Json json) {
        this(json, "");
    }

    /** Takes the programs from a folder, given with its closing slash, in place of the {@code PATH}. */
    public AgentRunner(Json json, String folder) {
        this.json = json;
        this.folder = folder;
    }

    public Reply ask(Agent agent, Question question, ActionCall call) throws IOException, InterruptedException {
        Tree params = new Tree(call.params());
        String model = params.get("model").text();
        List<String> command = new ArrayList<>(List.of(folder + agent));
        command.addAll(agent.arguments(
                model,
                params.get("args").items().stream()
                        .map(arg -> Values.text(arg.value(), json))
                        .toList()));
        Program.Ended ended =
                new Program(json).run(call, command, variables(agent, call), prompt(question.spelledOut()));

        Report report = new Report();
        try (InputStream stdout = ended.stdout()) {
            Printout printout = new Printout(stdout, call.outputLimit(), SecretMask.of(call, json), json);
            if (agent.streams) {
                printout.forEachLine(event -> agent.read(event, report, json));
            } else {
                agent.read(printout.document(), report, json);
            }
        }
        Optional<String> failure = failure(agent, ended, report);
        return new Reply(
                Message.of(Message.Role.ASSISTANT, failure.orElseGet(() -> requireNonNull(report.answer))),
                failure.isPresent() ? Reply.Ending.FAILURE : Reply.Ending.STOP,
                model,
                report.usage,
                false);
    }

    private static Map<String, String> variables(Agent agent, ActionCall call) {
        Optional<String> key = call.credential().flatMap(credential -> credential.field("api_key", "key", "token"));
        return key.isPresent() && agent.keyVariable != null ? Map.of(agent.keyVariable, key.get()) : Map.of();
    }

    private static String prompt(Question question) {
        List<Message> messages = question.messages();
        String asked = messages.size() == 1
                ? messages.get(0).content()
                : "Write the assistant's next message in this conversation, without its tags.\n\n"
                        + Message.transcript(messages);
        return question.system().isEmpty() ? asked : question.system() + "\n\n" + asked;
    }

    private static Optional<String> failure(Agent agent, Program.Ended ended, Report report) {
        String reason = requireNonNullElse(report.failure, ended.complaint());
        String because = reason.isBlank() ? "" : ": " + reason;
        if (ended.exitCode() != 0) {
            return Optional.of(agent + " ended with exit code " + ended.exitCode() + because);
        } else if (report.failure != null) {
            return Optional.of(agent + " reported an error" + because);
        }
        return report.answer == null
                ? Optional.of(agent + " printed no answer in its JSON format; check its version and args" + because)
                : Optional.empty();
    }
}
