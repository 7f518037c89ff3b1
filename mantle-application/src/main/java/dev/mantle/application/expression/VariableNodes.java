package dev.mantle.application.expression;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds the nodes that read scope variables and macro variables. */
final class VariableNodes {
    private VariableNodes() {}

    static ExpressionNode inScope(String name) {
        return evaluation -> {
            Map<String, @Nullable Object> variables = evaluation.scope.variables();
            Object value = variables.get(name);
            if (value == null && !variables.containsKey(name)) {
                throw new EvaluationError(mayQuoteData -> "no variable \"" + name + "\" here (there is "
                        + MemberAccess.listKeys(variables.keySet()) + ")");
            }
            return CelValues.of(value);
        };
    }

    /** The variable of a macro, or its accumulator, which may hold a failure. */
    static ExpressionNode local(int slot) {
        return evaluation -> {
            Object value = evaluation.locals[slot];
            if (value instanceof EvaluationError failure) {
                throw failure;
            }
            return value;
        };
    }
}
