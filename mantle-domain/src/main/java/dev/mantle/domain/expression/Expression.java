package dev.mantle.domain.expression;

import dev.mantle.domain.value.Values;

public interface Expression extends Evaluable {
    /** The text as its author wrote it, without braces. */
    String source();

    /** Whether the whole expression is a call of {@code raw()}. */
    boolean isRaw();

    /** Evaluates a condition, which must give true or false. */
    default boolean test(ExpressionScope scope) {
        Object value = evaluate(scope);
        if (value instanceof Boolean result) {
            return result;
        }
        throw new ExpressionException(
                "the condition " + source() + " must give true or false, but gave " + Values.typeOf(value));
    }
}
