package dev.mantle.domain.expression;

import java.util.Set;

/** Parses expressions. {@code steps} names the steps in scope, so that {@code steps.a-b} is read as one name. */
public interface ExpressionParser {
    /**
     * Parses a bare expression, or one that is wrapped in {@code {{ }}}.
     *
     * @throws ExpressionException if it does not parse or calls an unknown function
     */
    Expression parse(String source, Set<String> steps);

    /**
     * Parses text that may hold placeholders, giving a {@link TemplatedValue.Constant} if it holds none.
     *
     * @throws ExpressionException if a placeholder is not closed or its expression is refused
     */
    TemplatedValue parseText(String text, Set<String> steps);

    /** Loads what the first expression would otherwise wait for. */
    void warmUp();
}
