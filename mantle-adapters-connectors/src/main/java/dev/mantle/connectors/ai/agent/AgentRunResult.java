package dev.mantle.connectors.ai.agent;

import dev.mantle.connectors.ai.chat.TokenUsage;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The answer, error and token usage of one agent run, collected from the JSON that it prints. */
final class AgentRunResult {
    @Nullable
    String answer;

    @Nullable
    String failure;

    @Nullable
    List<?> permissionDenials;

    TokenUsage usage = TokenUsage.NONE;

    void addUsage(long prompt, long completion) {
        usage = usage.plus(new TokenUsage(prompt, completion));
    }
}
