package dev.mantle.connectors.ai.chat;

import static dev.mantle.domain.value.Values.ordered;

import dev.mantle.connectors.web.HttpUrl;
import dev.mantle.domain.action.ActionCall;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.value.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Anthropic's Messages API. */
public final class AnthropicChatModel implements ChatModel {
    /** The API requires {@code max_tokens}. Thinking tokens count towards it. */
    private static final long DEFAULT_MAX_TOKENS = 8_192;

    private static final Pattern SCHEMA_ERROR = Pattern.compile("(?i)output_config|output.format|schema|grammar");

    private final ModelApiClient api;
    private final Json json;
    private final ModelSettings settings;
    private final HttpUrl url;
    private boolean supportsSchemas = true;

    public AnthropicChatModel(ModelApiClient api, Json json, ModelSettings settings) {
        this.api = api;
        this.json = json;
        this.settings = settings;
        this.url = settings.url("https://api.anthropic.com", path -> path.replaceFirst("/v1$", "") + "/v1/messages");
    }

    @Override
    public ChatReply ask(ChatRequest question, ActionCall call) throws InterruptedException {
        Map<String, String> headers = new LinkedHashMap<>(Map.of("anthropic-version", "2023-06-01"));
        settings.key().ifPresent(key -> headers.put("x-api-key", key));
        Map<String, @Nullable Object> request = request(question);
        ModelApiClient.ApiResponse response = api.post(url, headers, request, call);
        boolean constrained = request.containsKey("output_config");
        if (constrained && response.isBadRequestAbout(SCHEMA_ERROR)) {
            supportsSchemas = false;
            return ask(question, call);
        }
        return reply(response.bodyOrThrow(), constrained);
    }

    private Map<String, @Nullable Object> request(ChatRequest asked) {
        Optional<Object> schema =
                Optional.ofNullable(supportsSchemas ? asked.schema() : null).flatMap(answer -> answer.strict(false));
        ChatRequest question = schema.isPresent() ? asked : asked.withSchemaInPrompt();
        Map<String, @Nullable Object> request = new LinkedHashMap<>(ordered(
                "model", settings.model(),
                "max_tokens", settings.param("max_tokens").orElse(DEFAULT_MAX_TOKENS),
                "messages", write(question.messages())));
        if (!question.system().isBlank()) {
            request.put("system", question.system());
        }
        settings.param("temperature").ifPresent(value -> request.put("temperature", value));
        if (!question.tools().isEmpty()) {
            request.put(
                    "tools",
                    question.tools().stream().map(AnthropicChatModel::write).toList());
        }
        schema.ifPresent(strict ->
                request.put("output_config", ordered("format", ordered("type", "json_schema", "schema", strict))));
        return request;
    }

    private static Object write(ChatRequest.ToolDefinition tool) {
        return ordered("name", tool.name(), "description", tool.description(), "input_schema", tool.schema());
    }

    /** All the results of one round must come in one message, and no message may be empty. */
    private List<Object> write(List<ChatMessage> messages) {
        List<Object> written = new ArrayList<>();
        List<Object> blocks = new ArrayList<>();
        String speaker = "";
        for (ChatMessage message : messages) {
            String role = message.role() == ChatMessage.Role.ASSISTANT ? "assistant" : "user";
            List<Object> more = blocks(message);
            if (!more.isEmpty() && !role.equals(speaker)) {
                speaker = role;
                blocks = new ArrayList<>();
                written.add(ordered("role", role, "content", blocks));
            }
            blocks.addAll(more);
        }
        return written;
    }

    private List<Object> blocks(ChatMessage message) {
        if (message.role() == ChatMessage.Role.TOOL) {
            return List.of(ordered(
                    "type", "tool_result",
                    "tool_use_id", message.answers(),
                    "content", message.content(),
                    "is_error", message.failed()));
        } else if (message.verbatim() != null) {
            return new LenientJson(message.verbatim())
                    .items().stream()
                            .filter(block -> !block.hasType("text")
                                    || !block.get("text").text().isBlank())
                            .<Object>map(LenientJson::members)
                            .toList();
        }
        List<Object> blocks = new ArrayList<>();
        if (!message.content().isBlank()) {
            blocks.add(ordered("type", "text", "text", message.content()));
        }
        for (ChatMessage.ToolCall call : message.calls()) {
            Object input = LenientJson.parse(call.arguments(), json).members();
            blocks.add(ordered("type", "tool_use", "id", call.id(), "name", call.name(), "input", input));
        }
        return blocks;
    }

    private ChatReply reply(LenientJson body, boolean constrained) {
        if (!(body.get("content").value() instanceof List)) {
            throw ActionException.retryable("the reply from " + url + " holds no answer; check base_url and provider");
        }
        StringBuilder text = new StringBuilder();
        List<ChatMessage.ToolCall> calls = new ArrayList<>();
        for (LenientJson block : body.get("content").items()) {
            if (block.hasType("text")) {
                text.append(block.get("text").text());
            } else if (block.hasType("tool_use")) {
                calls.add(new ChatMessage.ToolCall(
                        block.get("id").text(),
                        block.get("name").text(),
                        json.write(block.get("input").members())));
            }
        }
        ChatReply.FinishReason ending = switch (body.get("stop_reason").text()) {
            case "max_tokens", "model_context_window_exceeded" -> ChatReply.FinishReason.LENGTH;
            case "refusal" -> ChatReply.FinishReason.REFUSAL;
            default -> ChatReply.FinishReason.STOP;
        };
        return new ChatReply(
                ChatMessage.fromAssistant(
                        text.toString(), calls, body.get("content").value()),
                ending,
                body.get("model").isPresent() ? body.get("model").text() : settings.model(),
                TokenUsage.ofAnthropic(body.get("usage")),
                constrained);
    }
}
