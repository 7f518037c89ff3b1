package dev.mantle.domain.journal;

import dev.mantle.domain.execution.StepStatus;
import dev.mantle.domain.value.LazyMap;
import dev.mantle.domain.value.Text;
import dev.mantle.domain.value.Values;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How a step ended, or {@link #PENDING} if it has not. */
public record StepResult(
        StepStatus status,
        Map<String, @Nullable Object> output,
        @Nullable String error) {
    public static final StepResult PENDING = new StepResult(StepStatus.PENDING, Map.of(), null);
    public static final StepResult SKIPPED = new StepResult(StepStatus.SKIPPED, Map.of(), null);
    public static final StepResult CANCELLED = new StepResult(StepStatus.CANCELLED, Map.of(), null);

    private static final int MAX_ERROR_LENGTH = 8_000;

    public static StepResult completed(Map<String, @Nullable Object> output) {
        return new StepResult(StepStatus.COMPLETED, output, null);
    }

    public static StepResult failed(String error) {
        return failed(error, Map.of());
    }

    /** The error is brought to the form in which it is stored, so that a replay sees the same text. */
    public static StepResult failed(String error, Map<String, @Nullable Object> output) {
        return new StepResult(StepStatus.FAILED, output, Text.storable(Text.abridge(error, MAX_ERROR_LENGTH)));
    }

    /** Reads what {@link #toValue()} wrote. */
    public static StepResult fromValue(Map<String, @Nullable Object> value) {
        StepStatus status =
                StepStatus.valueOf(String.valueOf(value.get("status")).toUpperCase(Locale.ROOT));
        return new StepResult(status, LazyMap.part(value, "output"), (String) value.get("error"));
    }

    /** The result as expressions see it. */
    public Map<String, @Nullable Object> toValue() {
        return Values.ordered("status", status.toString(), "output", output, "error", error);
    }

    public StepResult withOutput(Map<String, @Nullable Object> other) {
        return new StepResult(status, other, error);
    }

    /** The failure of whatever holds the thing that failed like this. */
    public StepResult prefixedWith(String culprit) {
        return failed(culprit + ": " + error);
    }

    public boolean isCompleted() {
        return status == StepStatus.COMPLETED;
    }

    public boolean isFailed() {
        return status == StepStatus.FAILED;
    }

    public boolean isCancelled() {
        return status == StepStatus.CANCELLED;
    }

    /** Whether the step ran to an end of its own, good or bad. */
    public boolean ran() {
        return isCompleted() || isFailed();
    }
}
