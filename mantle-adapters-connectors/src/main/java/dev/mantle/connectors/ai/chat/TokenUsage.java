package dev.mantle.connectors.ai.chat;

import dev.mantle.domain.value.Values;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Token counts. Cached input counts as prompt, and reasoning as completion. */
public record TokenUsage(long prompt, long completion) {
    public static final TokenUsage NONE = new TokenUsage(0, 0);

    public static TokenUsage of(LenientJson usage) {
        long prompt = usage.get("prompt_tokens").count();
        // Some servers include reasoning tokens only in the total.
        return new TokenUsage(
                prompt,
                Math.max(
                        usage.get("completion_tokens").count(),
                        usage.get("total_tokens").count() - prompt));
    }

    public static TokenUsage ofAnthropic(LenientJson usage) {
        return new TokenUsage(
                usage.get("input_tokens").count()
                        + usage.get("cache_creation_input_tokens").count()
                        + usage.get("cache_read_input_tokens").count(),
                usage.get("output_tokens").count());
    }

    public long total() {
        return prompt + completion;
    }

    public TokenUsage plus(TokenUsage other) {
        return new TokenUsage(prompt + other.prompt, completion + other.completion);
    }

    public Map<String, @Nullable Object> toValue() {
        return Values.ordered("prompt_tokens", prompt, "completion_tokens", completion, "total_tokens", total());
    }
}
