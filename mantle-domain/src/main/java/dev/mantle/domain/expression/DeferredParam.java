package dev.mantle.domain.expression;

import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Makes a {@link DeferredValue} of a value.
 *
 * @param supplied the variables that the action adds
 */
public record DeferredParam(
        Evaluable body, Set<String> supplied, @Nullable Object written) implements TemplatedValue.Deferred {

    @Override
    public DeferredValue evaluate(ExpressionScope scope) {
        return new DeferredValue(body, scope, written);
    }

    @Override
    public Set<VariableReference> references() {
        Set<VariableReference> read = new LinkedHashSet<>(body.references());
        read.removeIf(reference -> supplied.contains(reference.variable()));
        return read;
    }
}
