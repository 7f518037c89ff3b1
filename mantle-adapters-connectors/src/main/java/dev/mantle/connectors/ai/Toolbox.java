package dev.mantle.connectors.ai;

import dev.mantle.application.action.EngineCall;
import dev.mantle.connectors.ai.chat.Message;
import dev.mantle.connectors.ai.chat.Question;
import dev.mantle.connectors.ai.chat.Tree;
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

/** A step's tools. Whatever goes wrong in using one is told to the model. */
final class Toolbox {
    private static final int LONGEST_RESULT = 100_000;

    private final EngineCall call;
    private final Json json;
    private final Map<String, Tool> tools = new LinkedHashMap<>();

    private record Tool(
            Question.Tool offer,
            SchemaValidator input,
            String action,
            @Nullable String credential,
            DeferredValue params) {}

    Toolbox(EngineCall call, Json json) {
        this.call = call;
        this.json = json;
        for (Tree tool : new Tree(call.params().get("tools")).items()) {
            if (!(tool.get("params").value() instanceof DeferredValue params)) {
                throw ActionException.permanent("tools must be written out in the workflow");
            }
            String name = tool.get("name").text();
            Map<String, @Nullable Object> schema =
                    new LinkedHashMap<>(Values.ordered("type", "object", "properties", Map.of()));
            schema.putAll(tool.get("input_schema").members());
            tools.put(
                    name,
                    new Tool(
                            new Question.Tool(name, tool.get("description").text(), schema),
                            new SchemaValidator("the input_schema of the tool \"" + name + "\"", schema, json),
                            tool.get("action").text(),
                            (String) tool.get("credential").value(),
                            params));
        }
    }

    List<Question.Tool> offers() {
        return tools.values().stream().map(Tool::offer).toList();
    }

    Message use(String key, Message.Call asked) throws Exception {
        return Message.fromValue(
                new Tree(call.checkpoint(key, () -> run(key, asked).toValue())));
    }

    static Message failure(Message.Call asked, String reason) {
        return Message.result(asked, "Error: " + reason, true);
    }

    private Message run(String key, Message.Call asked) throws InterruptedException {
        Tool tool = tools.get(asked.name());
        if (tool == null) {
            return failure(asked, "there is no such tool; the tools are " + tools.keySet());
        }
        Tree input = Tree.parse(asked.arguments(), json);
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
                new EngineCall.ToolCall(tool.action(), tool.credential(), tool.params(), input.members()));
        return result.isCompleted()
                ? Message.result(asked, describe(result.output()), false)
                : failure(asked, result.error() + (result.output().isEmpty() ? "" : "\n" + describe(result.output())));
    }

    /** Text that the output also holds parsed is left out, since every token is paid for. */
    private String describe(Map<String, @Nullable Object> output) {
        Map<String, @Nullable Object> shown = new LinkedHashMap<>(output);
        Object parsed = output.get("json");
        if (parsed instanceof Map || parsed instanceof List) {
            shown.values()
                    .removeIf(value -> value instanceof String text
                            && parsed.equals(Tree.parse(text, json).value()));
        }
        String text = json.write(shown);
        return text.length() <= LONGEST_RESULT
                ? text
                : Text.abridge(text, LONGEST_RESULT) + "\n[cut short: the result has " + text.length() + " characters]";
    }
}
