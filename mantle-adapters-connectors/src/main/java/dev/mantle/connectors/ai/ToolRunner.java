package dev.mantle.connectors.ai;

import dev.mantle.application.action.InternalActionCall;
import dev.mantle.connectors.ai.chat.ChatMessage;
import dev.mantle.connectors.ai.chat.ChatRequest;
import dev.mantle.connectors.ai.chat.LenientJson;
import dev.mantle.connectors.ai.schema.SchemaValidator;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.expression.DeferredValue;
import dev.mantle.domain.journal.StepResult;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Text;
import dev.mantle.domain.value.Values;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs the tools that a model calls. A failure is returned to the model as the call's result. */
final class ToolRunner {
    private static final int MAX_RESULT_LENGTH = 100_000;

    private final InternalActionCall call;
    private final Json json;
    private final Map<String, BoundTool> tools = new LinkedHashMap<>();

    private record BoundTool(
            ChatRequest.ToolDefinition offer,
            SchemaValidator input,
            String action,
            @Nullable String credential,
            DeferredValue params) {}

    ToolRunner(InternalActionCall call, Json json) {
        this.call = call;
        this.json = json;
        for (LenientJson tool : new LenientJson(call.params().get("tools")).items()) {
            if (!(tool.get("params").value() instanceof DeferredValue params)) {
                throw ActionException.permanent("tools must be written out in the workflow");
            }
            String name = tool.get("name").text();
            Map<String, @Nullable Object> schema =
                    new LinkedHashMap<>(Values.ordered("type", "object", "properties", Map.of()));
            schema.putAll(tool.get("input_schema").members());
            tools.put(
                    name,
                    new BoundTool(
                            new ChatRequest.ToolDefinition(
                                    name, tool.get("description").text(), schema),
                            new SchemaValidator("the input_schema of the tool \"" + name + "\"", schema, json),
                            tool.get("action").text(),
                            (String) tool.get("credential").value(),
                            params));
        }
    }

    List<ChatRequest.ToolDefinition> definitions() {
        return tools.values().stream().map(BoundTool::offer).toList();
    }

    ChatMessage call(String key, ChatMessage.ToolCall asked) throws Exception {
        return ChatMessage.fromValue(
                new LenientJson(call.checkpoint(key, () -> run(key, asked).toValue())));
    }

    static ChatMessage failure(ChatMessage.ToolCall asked, String reason) {
        return ChatMessage.toolResult(asked, "Error: " + reason, true);
    }

    private ChatMessage run(String key, ChatMessage.ToolCall asked) throws InterruptedException {
        BoundTool tool = tools.get(asked.name());
        if (tool == null) {
            return failure(asked, "there is no such tool; the tools are " + tools.keySet());
        }
        LenientJson input = LenientJson.parse(asked.arguments(), json);
        Optional<String> problem = input.value() instanceof Map
                ? tool.input().check(input.value())
                : Optional.of("they must be a JSON object");
        if (problem.isPresent()) {
            return failure(asked, "the arguments are wrong: " + problem.get());
        }
        call.progress("calling the tool " + asked.name());
        // After a resume the model may ask for something else at this point, which must not get the same key.
        String digest = Text.sha256(asked.name() + json.write(input.value()));
        StepResult result = call.callTool(
                key + "-" + digest,
                new InternalActionCall.ToolCall(tool.action(), tool.credential(), tool.params(), input.members()));
        return result.isCompleted()
                ? ChatMessage.toolResult(asked, describe(result.output()), false)
                : failure(asked, result.error() + (result.output().isEmpty() ? "" : "\n" + describe(result.output())));
    }

    /** Serializes a tool's output. Text that repeats the {@code json} field is left out, to save tokens. */
    private String describe(Map<String, @Nullable Object> output) {
        Map<String, @Nullable Object> shown = new LinkedHashMap<>(output);
        Object parsed = output.get("json");
        if (parsed instanceof Map || parsed instanceof List) {
            shown.values()
                    .removeIf(value -> value instanceof String text
                            && parsed.equals(LenientJson.parse(text, json).value()));
        }
        String text = json.write(shown);
        return text.length() <= MAX_RESULT_LENGTH
                ? text
                : Text.abridge(text, MAX_RESULT_LENGTH) + "\n[cut short: the result has " + text.length()
                        + " characters]";
    }
}
