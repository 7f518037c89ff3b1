package dev.mantle.application.interpreter;

import static java.util.Objects.requireNonNull;

import dev.mantle.domain.definition.Loop;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a loop decides before its first round.
 *
 * @param decision as the journal keeps it, so that large items can leave the heap between rounds
 */
record LoopPlan(int limit, Map<String, @Nullable Object> decision) {
    /** Empty for {@code while}. */
    List<?> items() {
        return (List<?>) requireNonNull(decision.get("items"));
    }

    /** The end of the error for a loop that needs more rounds than this. */
    static String remedy(long limit) {
        return (limit < Loop.MAX_ROUNDS ? "; raise it" : "; split the work") + ", or set on_max_iterations: complete";
    }
}
