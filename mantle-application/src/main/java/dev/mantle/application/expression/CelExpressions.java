package dev.mantle.application.expression;

import com.google.common.base.Suppliers;
import dev.mantle.domain.expression.Expression;
import dev.mantle.domain.expression.ExpressionException;
import dev.mantle.domain.expression.ExpressionParser;
import dev.mantle.domain.expression.ExpressionScope;
import dev.mantle.domain.expression.TemplatedValue;
import dev.mantle.domain.value.Json;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** Parses CEL expressions and text with placeholders. Nothing of CEL is loaded until the first expression. */
@Singleton
public final class CelExpressions implements ExpressionParser {
    private final Json json;
    private final Supplier<CelSyntaxParser> syntax = Suppliers.memoize(() -> new CelSyntaxParser());
    private final Supplier<FunctionRegistry> functions;

    @Inject
    public CelExpressions(Json json) {
        this.json = json;
        this.functions = Suppliers.memoize(() -> new FunctionRegistry(json));
    }

    @Override
    public Expression parse(String source, Set<String> steps) {
        if (!source.stripLeading().startsWith("{{")) {
            return compile(source, steps);
        }
        PlaceholderText placeholders = PlaceholderText.in(source);
        if (!placeholders.isWhole()) {
            throw new ExpressionException(CelExpression.quoteForMessage(source)
                    + " must be one expression; write it without {{ }}, or put all of it in one pair");
        }
        return compile(placeholders.sources().get(0), steps);
    }

    @Override
    public TemplatedValue parseText(String text, Set<String> steps) {
        if (!text.contains("{{")) {
            return new TemplatedValue.Constant(text);
        }
        PlaceholderText placeholders = PlaceholderText.in(text);
        List<Expression> expressions = new ArrayList<>();
        for (String source : placeholders.sources()) {
            expressions.add(compile(source, steps));
        }
        return new CelInterpolation(text, placeholders.texts(), expressions, placeholders.isWhole(), json);
    }

    @Override
    public void warmUp() {
        compile("size([{'a': 1}].map(x, x.a + 1)) > 0", Set.of()).test(new ExpressionScope(Map.of(), Instant.EPOCH));
    }

    private Expression compile(String written, Set<String> steps) {
        String source = written.strip();
        if (source.isEmpty()) {
            throw new ExpressionException("the expression is empty; to write two braces, use {{ '{{' }}");
        }
        try {
            return new CelExpression(source, syntax.get().parse(source, steps), functions.get());
        } catch (EvaluationError refused) {
            throw new ExpressionException(
                    "cannot parse " + CelExpression.quoteForMessage(source) + ": " + refused.explain(true));
        }
    }
}
