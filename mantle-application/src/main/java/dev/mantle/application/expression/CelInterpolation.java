package dev.mantle.application.expression;

import dev.mantle.domain.action.Fragment;
import dev.mantle.domain.expression.Evaluable;
import dev.mantle.domain.expression.Expression;
import dev.mantle.domain.expression.ExpressionScope;
import dev.mantle.domain.expression.TemplatedValue;
import dev.mantle.domain.expression.VariableReference;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Releases;
import dev.mantle.domain.value.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Text with placeholders. {@code texts} stand before, between and after the {@code expressions}. */
record CelInterpolation(String source, List<String> texts, List<Expression> expressions, boolean isWhole, Json json)
        implements TemplatedValue.Interpolation {
    @Override
    public @Nullable Object evaluate(ExpressionScope scope) {
        if (isWhole) {
            return expressions.get(0).evaluate(scope);
        }
        StringBuilder text = new StringBuilder();
        for (Fragment fragment : fragments(scope)) {
            text.append(fragment.text());
        }
        return text.toString();
    }

    @Override
    public List<Fragment> fragments(ExpressionScope scope) {
        return pieces(expression -> Values.text(expression.evaluate(scope), json));
    }

    @Override
    public List<Fragment> outline() {
        return pieces(expression -> "");
    }

    @Override
    public String preview(ExpressionScope scope, Predicate<Evaluable> known) {
        return pieces(part ->
                        known.test(part) ? Values.text(part.evaluate(scope), json) : "{{ " + part.source() + " }}")
                .stream()
                .map(Fragment::text)
                .collect(Collectors.joining());
    }

    @Override
    public Set<VariableReference> references() {
        return TemplatedValue.referencesOf(expressions);
    }

    @Override
    public int minRelease() {
        return expressions.stream().mapToInt(Expression::minRelease).max().orElse(Releases.FIRST);
    }

    @Override
    public String toString() {
        return source;
    }

    private List<Fragment> pieces(Function<Expression, String> valueOf) {
        List<Fragment> pieces = new ArrayList<>();
        for (int i = 0; i < texts.size(); i++) {
            if (!isWhole && !texts.get(i).isEmpty()) {
                pieces.add(new Fragment(texts.get(i), false));
            }
            if (i < expressions.size()) {
                Expression expression = expressions.get(i);
                pieces.add(new Fragment(valueOf.apply(expression), !expression.isRaw()));
            }
        }
        return pieces;
    }
}
