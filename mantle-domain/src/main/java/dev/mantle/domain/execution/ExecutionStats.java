package dev.mantle.domain.execution;

import dev.mantle.domain.Internal;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Statistics over a set of executions.
 *
 * @param counts how many have each status
 * @param mean of the durations of those that completed or failed, or null if there are none
 * @param median of the same durations
 * @param p95 the 95th percentile of the same durations
 */
public record ExecutionStats(
        Map<ExecutionStatus, Long> counts,
        @Nullable Duration mean,
        @Nullable Duration median,
        @Nullable Duration p95) {

    @Internal
    public ExecutionStats {}

    /** The share that completed, from 0 to 1, of those that completed or failed. */
    public Optional<Double> successRate() {
        long completed = counts.getOrDefault(ExecutionStatus.COMPLETED, 0L);
        long decided = completed + counts.getOrDefault(ExecutionStatus.FAILED, 0L);
        return decided == 0 ? Optional.empty() : Optional.of((double) completed / decided);
    }
}
