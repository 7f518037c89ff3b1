package dev.mantle.connectors.ai.chat;

import dev.mantle.domain.value.Values;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a model said. For a refusal or a failure, the message gives the reason.
 *
 * @param usage {@link TokenUsage#NONE} if it was not reported
 * @param statedReason the provider's own word for why the model stopped, or empty; it is not checkpointed
 * @param permissionDenials the tool calls that a coding agent was not allowed to make, if it reports them
 * @param constrained whether the provider was given the strict form of the question's schema
 */
public record ChatReply(
        ChatMessage message,
        FinishReason ending,
        String model,
        TokenUsage usage,
        boolean constrained,
        String statedReason,
        @Nullable List<?> permissionDenials) {

    public enum FinishReason {
        STOP,
        LENGTH,
        REFUSAL,
        FAILURE;

        private static final Pattern FINISHED = Pattern.compile(
                "|stop|stop_sequence|end_turn|eos|eos_token|completed?|tool_calls?|tool_use|function_call");
        private static final Pattern CUT_OFF =
                Pattern.compile("length|model_length|max_tokens|max_output_tokens|model_context_window_exceeded");
        private static final Pattern REFUSED = Pattern.compile(
                "(?s)content_filter.*|refusal|safety|recitation|blocklist|prohibited_content|spii|sensitive|guardrail_intervened");

        /** Gateways pass on the words of whichever provider is behind them. Some servers state no reason at all. */
        static FinishReason of(String stated) {
            String reason = stated.strip().toLowerCase(Locale.ROOT);
            if (FINISHED.matcher(reason).matches()) {
                return STOP;
            }
            return CUT_OFF.matcher(reason).matches()
                    ? LENGTH
                    : REFUSED.matcher(reason).matches() ? REFUSAL : FAILURE;
        }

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
                false,
                "",
                value.get("permission_denials").value() instanceof List<?> denials ? denials : null);
    }

    public String text() {
        return message.content();
    }

    public ChatReply withUsage(TokenUsage other) {
        return new ChatReply(message, ending, model, other, constrained, statedReason, permissionDenials);
    }

    public ChatReply withText(String text) {
        return new ChatReply(
                ChatMessage.of(ChatMessage.Role.ASSISTANT, text),
                ending,
                model,
                usage,
                false,
                statedReason,
                permissionDenials);
    }

    public Map<String, @Nullable Object> toValue() {
        return Values.ordered(
                "message",
                message.toValue(),
                "ending",
                ending.name(),
                "model",
                model,
                "usage",
                usage.toValue(),
                "permission_denials",
                permissionDenials);
    }
}
