package dev.mantle.application.expression;

import dev.mantle.application.heap.HeapSize;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/**
 * What {@code map}, {@code filter}, {@code cel.bind} and the other macros expand to.
 *
 * @param item the slot of the first variable: a list's item or a map's key; beside a second variable, a list's index
 * @param secondItem the slot of the second variable, a list's item or a map's value; or {@link #NO_SLOT}
 * @param accumulator the slot of the result so far, or of the name that {@code cel.bind} binds
 */
record ComprehensionNode(
        ExpressionNode range,
        int item,
        int secondItem,
        int accumulator,
        ExpressionNode initial,
        ExpressionNode condition,
        ExpressionNode step,
        ExpressionNode result,
        int roundCost)
        implements ExpressionNode {
    static final int NO_SLOT = -1;
    private static final long ENTRY_COST = 8;

    /** Adds to a macro's own list in place, as copying it each round would take quadratic time. */
    @SuppressWarnings("unchecked")
    static ExpressionNode append(ExpressionNode accumulated, ExpressionNode items) {
        return evaluation -> {
            List<Object> list = (List<Object>) accumulated.evaluate(evaluation);
            for (Object added : (List<?>) items.evaluate(evaluation)) {
                evaluation.collect(added);
                list.add(added);
            }
            return list;
        };
    }

    /** Adds a key and a value, or all entries of a map, to a macro's own map in place. */
    @SuppressWarnings("unchecked")
    static ExpressionNode insert(List<ExpressionNode> args) {
        return evaluation -> {
            Map<Object, Object> map = (Map<Object, Object>) args.get(0).evaluate(evaluation);
            Object added = args.get(1).evaluate(evaluation);
            if (args.size() == 3) {
                evaluation.charge(ENTRY_COST);
                Object value = args.get(2).evaluate(evaluation);
                evaluation.collect(value);
                CollectionLiterals.put(map, added, value);
            } else if (added instanceof Map<?, ?> entries) {
                evaluation.charge(ENTRY_COST * entries.size());
                evaluation.collect(entries);
                entries.forEach((key, value) -> CollectionLiterals.put(map, key, CelValues.of(value)));
            } else {
                throw new EvaluationError(
                        "transformMapEntry() must give a map for each item, but gave " + ValueType.describe(added));
            }
            return map;
        };
    }

    @Override
    public Object evaluate(EvaluationContext evaluation) {
        HeapSize outer = evaluation.collected;
        evaluation.collected = new HeapSize();
        try {
            return iterate(evaluation);
        } finally {
            evaluation.collected = outer;
        }
    }

    private Object iterate(EvaluationContext evaluation) {
        Object container = range.evaluate(evaluation);
        Collection<?> items = itemsOf(container);
        // A value that cel.bind cannot compute is an error only where it is read.
        evaluation.locals[accumulator] = initial.evaluateOrError(evaluation);
        long index = 0;
        for (Object next : items) {
            evaluation.charge(roundCost);
            if (secondItem == NO_SLOT) {
                evaluation.locals[item] = CelValues.of(next);
            } else if (container instanceof Map<?, ?> map) {
                evaluation.locals[item] = next;
                evaluation.locals[secondItem] = CelValues.of(map.get(next));
            } else {
                evaluation.locals[item] = index++;
                evaluation.locals[secondItem] = CelValues.of(next);
            }
            if (condition.evaluate(evaluation).equals(false)) {
                break;
            }
            evaluation.locals[accumulator] = step.evaluateOrError(evaluation);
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
