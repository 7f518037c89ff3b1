package dev.mantle.domain.budget;

import dev.mantle.domain.execution.ExecutionId;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.UUID;

/**
 * The tokens of one call of a model.
 *
 * @param id tells a call that was paid for again from a write that was repeated
 */
public record TokenUsage(
        UUID id,
        ExecutionId execution,
        String provider,
        String model,
        long promptTokens,
        long completionTokens,
        Instant at) {

    public long tokens() {
        return promptTokens + completionTokens;
    }

    /** In UTC. */
    public LocalDate day() {
        return LocalDate.ofInstant(at, ZoneOffset.UTC);
    }
}
