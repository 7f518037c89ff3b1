package dev.mantle.domain.definition;

import dev.mantle.domain.expression.Expression;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Where a sequence goes after a step, and how often it may come back to it. */
public record JumpRules(
        List<Transition> transitions,
        @Nullable String onSuccess,
        @Nullable String onFailure,
        int maxVisits) {
    public static final JumpRules NONE = new JumpRules(List.of(), null, null, 100);

    /** A jump, which is always taken if it has no {@code when}. */
    public record Transition(@Nullable Expression when, String target) {}

    public boolean isEmpty() {
        return transitions.isEmpty() && onSuccess == null && onFailure == null;
    }

    /** The step to jump to, or empty to continue with the next. */
    public Optional<String> choose(boolean succeeded, Predicate<Expression> holds) {
        for (Transition transition : transitions) {
            if (transition.when() == null || holds.test(transition.when())) {
                return Optional.of(transition.target());
            }
        }
        return Optional.ofNullable(succeeded ? onSuccess : onFailure);
    }
}
