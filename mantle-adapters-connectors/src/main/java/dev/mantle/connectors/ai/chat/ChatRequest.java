package dev.mantle.connectors.ai.chat;

import dev.mantle.connectors.ai.schema.AnswerSchema;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One request to a model.
 *
 * @param system empty if there is no system prompt
 */
public record ChatRequest(
        String system,
        List<ChatMessage> messages,
        List<ToolDefinition> tools,
        @Nullable AnswerSchema schema) {

    /** A tool as a model sees it. */
    public record ToolDefinition(String name, String description, Map<String, @Nullable Object> schema) {}

    public ChatRequest withMessages(List<ChatMessage> other) {
        return new ChatRequest(system, other, tools, schema);
    }

    /** Moves the schema into the system prompt, for a model without structured output. */
    public ChatRequest withSchemaInPrompt() {
        return schema == null
                ? this
                : new ChatRequest((system + "\n\n" + schema.instruction()).strip(), messages, tools, null);
    }
}
