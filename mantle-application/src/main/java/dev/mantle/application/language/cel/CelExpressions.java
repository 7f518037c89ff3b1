package dev.mantle.application.language.cel;

import com.google.common.base.Suppliers;
import dev.mantle.domain.expression.Expression;
import dev.mantle.domain.expression.ExpressionException;
import dev.mantle.domain.expression.Expressions;
import dev.mantle.domain.expression.Scope;
import dev.mantle.domain.expression.Templated;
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
public final class CelExpressions implements Expressions {
    private final Json json;
    private final Supplier<Syntax> syntax = Suppliers.memoize(() -> new Syntax());
    private final Supplier<Functions> functions;

    @Inject
    public CelExpressions(Json json) {
        this.json = json;
        this.functions = Suppliers.memoize(() -> new Functions(json));
    }

    @Override
    public Expression parse(String source, Set<String> steps) {
        if (!source.stripLeading().startsWith("{{")) {
            return compile(source, steps);
        }
        Placeholders placeholders = Placeholders.in(source);
        if (!placeholders.isWhole()) {
            throw new ExpressionException(CelExpression.shown(source)
                    + " must be one expression; write it without {{ }}, or put all of it in one pair");
        }
        return compile(placeholders.sources().get(0), steps);
    }

    @Override
    public Templated parseText(String text, Set<String> steps) {
        if (!text.contains("{{")) {
            return new Templated.Constant(text);
        }
        Placeholders placeholders = Placeholders.in(text);
        List<Expression> expressions = new ArrayList<>();
        for (String source : placeholders.sources()) {
            expressions.add(compile(source, steps));
        }
        return new CelInterpolation(text, placeholders.texts(), expressions, placeholders.isWhole(), json);
    }

    @Override
    public void warmUp() {
        compile("size([{'a': 1}].map(x, x.a + 1)) > 0", Set.of()).test(new Scope(Map.of(), Instant.EPOCH));
    }

    private Expression compile(String written, Set<String> steps) {
        String source = written.strip();
        if (source.isEmpty()) {
            throw new ExpressionException("the expression is empty; to write two braces, use {{ '{{' }}");
        }
        try {
            return new CelExpression(source, syntax.get().parse(source, steps), functions.get());
        } catch (Failure refused) {
            throw new ExpressionException("cannot parse " + CelExpression.shown(source) + ": " + refused.explain(true));
        }
    }
}
