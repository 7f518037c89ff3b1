package dev.mantle.domain.journal;

import dev.mantle.domain.value.Values;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A step's order to end the execution.
 *
 * @param error why the execution fails, or null if it completes
 */
public record EarlyEnd(StepPath by, @Nullable String error) {
    /** The order in this journal, if there is one. */
    public static Optional<EarlyEnd> in(JournalState journal) {
        return journal.at(StepPath.ROOT)
                .decision(DecisionKeys.ENDED_EARLY)
                .map(value -> new EarlyEnd(new StepPath(String.valueOf(value.get("by"))), (String) value.get("error")));
    }

    public Map<String, @Nullable Object> toValue() {
        return Values.ordered("by", by.value(), "error", error);
    }
}
