package dev.mantle.connectors.ai.chat;

import dev.mantle.domain.value.Values;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a model said. For a refusal or a failure, the message gives the reason.
 *
 * @param usage {@link TokenUsage#NONE} if it was not reported
 * @param constrained whether the provider was given the strict form of the question's schema
 */
public record ChatReply(ChatMessage message, FinishReason ending, String model, TokenUsage usage, boolean constrained) {

    public enum FinishReason {
        STOP,
        LENGTH,
        REFUSAL,
        FAILURE;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public static ChatReply fromValue(LenientJson value) {
        return new ChatReply(
                ChatMessage.fromValue(value.get("message")),
                FinishReason.valueOf(value.get("ending").text()),
                value.get("model").text(),
                TokenUsage.of(value.get("usage")),
                false);
    }

    public String text() {
        return message.content();
    }

    public ChatReply withUsage(TokenUsage other) {
        return new ChatReply(message, ending, model, other, constrained);
    }

    public ChatReply withText(String text) {
        return new ChatReply(ChatMessage.of(ChatMessage.Role.ASSISTANT, text), ending, model, usage, false);
    }

    public Map<String, @Nullable Object> toValue() {
        return Values.ordered(
                "message", message.toValue(), "ending", ending.name(), "model", model, "usage", usage.toValue());
    }
}
