package dev.mantle.domain.expression;

import dev.mantle.domain.value.Releases;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Something in a definition that gives a value when it runs. Safe to share between threads. */
public interface Evaluable {
    /**
     * Gives a {@linkplain dev.mantle.domain.value.Values value}, in which timestamps have become RFC 3339 text.
     *
     * @throws ExpressionException if it cannot
     */
    @Nullable
    Object evaluate(ExpressionScope scope);

    /** Everything that it reads from its scope. */
    Set<VariableReference> references();

    /** Of an expression or a text with placeholders: the oldest release that can parse it. */
    default int minRelease() {
        return Releases.FIRST;
    }
}
