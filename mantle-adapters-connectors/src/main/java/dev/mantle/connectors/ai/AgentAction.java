package dev.mantle.connectors.ai;

import static dev.mantle.domain.action.ParamType.STRING;

import dev.mantle.application.action.InternalAction;
import dev.mantle.application.action.InternalActionCall;
import dev.mantle.connectors.ai.chat.ChatMessage;
import dev.mantle.connectors.ai.chat.ChatReply;
import dev.mantle.connectors.ai.chat.ChatRequest;
import dev.mantle.connectors.ai.chat.LenientJson;
import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.domain.action.Param;
import dev.mantle.domain.definition.ActionTraits;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The action {@code ai/agent}: runs a coding agent on one prompt. */
final class AgentAction implements InternalAction {
    private final ModelSessionFactory models;

    @Inject
    AgentAction(ModelSessionFactory models) {
        this.models = models;
    }

    @Override
    public ActionDeclaration declaration() {
        ActionDeclaration.Builder action = ActionDeclaration.named(
                        "ai/agent", "Runs a coding agent that is installed on this machine.")
                .param(Param.required("provider", STRING, "The program to run.")
                        .oneOf("claude", "codex", "gemini", "opencode"))
                .param(Param.optional("model", STRING, "The model that it uses, in place of its own default."));
        return ModelParams.program(ModelParams.prompt(action))
                .output("text", "The agent's last message.")
                .output("json", "That message's value, if it is JSON.")
                .output("usage", "prompt_tokens, completion_tokens and total_tokens, if the program reports them.")
                .outputSince(2, "permission_denials", "The tool calls that Claude Code was not allowed to make.")
                .local()
                .build();
    }

    @Override
    public ActionTraits traits() {
        return ActionTraits.of(Map.of("prompt_file", ActionTraits.Form.FILE_WITH_PLACEHOLDERS));
    }

    @Override
    public Map<String, @Nullable Object> perform(InternalActionCall call) throws Exception {
        ModelSession session = models.open(call);
        ChatMessage prompt = ModelParams.prompt(new LenientJson(call.params()));
        ChatReply reply = session.ask("run", new ChatRequest("", List.of(prompt), List.of(), null));
        Map<String, @Nullable Object> output = session.outputOf(reply);
        if (reply.usage().total() > 0) {
            output.put("usage", reply.usage().toValue());
        }
        return output;
    }
}
