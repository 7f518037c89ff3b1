package dev.mantle.application.expression;

import java.util.Collection;
import java.util.List;
import java.util.Map;

/** What {@code map}, {@code filter}, {@code exists} and the other macros expand to. {@code item} and {@code accumulator} are slots of local variables. */
record ComprehensionNode(
        ExpressionNode range,
        int item,
        int accumulator,
        ExpressionNode initial,
        ExpressionNode condition,
        ExpressionNode step,
        ExpressionNode result,
        int roundCost)
        implements ExpressionNode {
    /** Adds to a macro's own list in place, as copying it each round would take quadratic time. */
    @SuppressWarnings("unchecked")
    static ExpressionNode append(ExpressionNode accumulated, ExpressionNode items) {
        return evaluation -> {
            List<Object> list = (List<Object>) accumulated.evaluate(evaluation);
            list.addAll((List<?>) items.evaluate(evaluation));
            return list;
        };
    }

    @Override
    public Object evaluate(EvaluationContext evaluation) {
        Collection<?> items = itemsOf(range.evaluate(evaluation));
        evaluation.locals[accumulator] = initial.evaluate(evaluation);
        for (Object next : items) {
            evaluation.spend(roundCost);
            evaluation.locals[item] = CelValues.of(next);
            if (condition.evaluate(evaluation).equals(false)) {
                break;
            }
            evaluation.locals[accumulator] = step.attempt(evaluation);
        }
        return result.evaluate(evaluation);
    }

    private static Collection<?> itemsOf(Object range) {
        if (range instanceof List<?> list) {
            return list;
        } else if (range instanceof Map<?, ?> map) {
            return map.keySet();
        }
        throw new EvaluationError(
                "only a list or a map has items to go through, but this is " + ValueType.describe(range));
    }
}
