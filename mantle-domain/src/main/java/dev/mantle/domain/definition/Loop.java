package dev.mantle.domain.definition;

import dev.mantle.domain.expression.Evaluable;
import dev.mantle.domain.expression.Expression;
import org.jspecify.annotations.Nullable;

/** How a step's body is repeated: {@code for_each} (fan-out) or {@code while}. */
public sealed interface Loop {
    /** The highest {@code max_iterations}, and the default of {@code for_each}. */
    int MAX_ROUNDS = 10_000;

    /** The default {@code max_iterations} of {@code while}. */
    int DEFAULT_WHILE_ROUNDS = 100;

    @Nullable
    Expression breakWhen();

    Evaluable maxIterations();

    /** Whether the loop completes, rather than fails, when it needs more rounds than it may have. */
    boolean completeAtLimit();

    /** A round for each item. {@code items} gives a list, or text that holds a JSON array or comma-separated values. */
    record ForEach(
            Evaluable items,
            int maxConcurrent,
            CompletionStrategy strategy,
            @Nullable Expression breakWhen,
            Evaluable maxIterations,
            boolean completeAtLimit)
            implements Loop {}

    /** Rounds for as long as the condition holds. */
    record While(Expression condition, @Nullable Expression breakWhen, Evaluable maxIterations, boolean completeAtLimit)
            implements Loop {}
}
