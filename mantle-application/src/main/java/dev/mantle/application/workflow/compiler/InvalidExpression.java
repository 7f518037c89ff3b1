package dev.mantle.application.workflow.compiler;

import dev.mantle.domain.action.Fragment;
import dev.mantle.domain.expression.Expression;
import dev.mantle.domain.expression.ExpressionException;
import dev.mantle.domain.expression.ExpressionScope;
import dev.mantle.domain.expression.TemplatedValue;
import dev.mantle.domain.expression.VariableReference;
import java.util.List;
import java.util.Set;

/** A stand-in for an expression or a file that had an error, so that compiling can continue. Evaluating it fails. */
record InvalidExpression(String source, String reason) implements Expression, TemplatedValue.Interpolation {
    @Override
    public Object evaluate(ExpressionScope scope) {
        throw new ExpressionException(reason);
    }

    @Override
    public List<Fragment> fragments(ExpressionScope scope) {
        throw new ExpressionException(reason);
    }

    @Override
    public Set<VariableReference> references() {
        return Set.of();
    }

    @Override
    public List<Fragment> outline() {
        return List.of();
    }

    @Override
    public boolean isWhole() {
        return true;
    }

    @Override
    public boolean isRaw() {
        return false;
    }
}
