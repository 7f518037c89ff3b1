package dev.mantle.application.expression;

import java.util.List;
import java.util.Optional;

/** The operators and functions that may skip an argument, or ignore its error. */
final class ShortCircuitFunctions {
    static final List<String> NAMES = List.of("default", "or", "orValue");

    private ShortCircuitFunctions() {}

    static Optional<ExpressionNode> plan(String name, List<ExpressionNode> args) {
        if (NAMES.contains(name) && args.size() != 2) {
            throw new EvaluationError(name + "() needs a value and a fallback");
        }
        return Optional.ofNullable(
                switch (name) {
                    case "_&&_" -> decidedBy(false, args.get(0), args.get(1));
                    case "_||_" -> decidedBy(true, args.get(0), args.get(1));
                    case "_?_:_" -> conditional(args.get(0), args.get(1), args.get(2));
                    case "@not_strictly_false" -> notFalse(args.get(0));
                    case "default" -> withDefault(args.get(0), args.get(1));
                    case "or" -> orElse(args.get(0), args.get(1), false);
                    case "orValue" -> orElse(args.get(0), args.get(1), true);
                    default -> null;
                });
    }

    /** Either side can decide the result, also when the other side fails. */
    private static ExpressionNode decidedBy(boolean decisive, ExpressionNode left, ExpressionNode right) {
        return evaluation -> {
            Object first = left.evaluateOrError(evaluation);
            if (first.equals(decisive)) {
                return decisive;
            }
            Object second = right.evaluateOrError(evaluation);
            if (second.equals(decisive)) {
                return decisive;
            }
            truthOf(first);
            return truthOf(second);
        };
    }

    private static ExpressionNode conditional(ExpressionNode condition, ExpressionNode then, ExpressionNode otherwise) {
        return evaluation -> (truthOf(condition.evaluate(evaluation)) ? then : otherwise).evaluate(evaluation);
    }

    private static ExpressionNode notFalse(ExpressionNode value) {
        return evaluation -> !value.evaluateOrError(evaluation).equals(false);
    }

    private static ExpressionNode withDefault(ExpressionNode wanted, ExpressionNode fallback) {
        return evaluation -> {
            Object value = wanted.evaluateOrError(evaluation);
            Object present = value instanceof Optional<?> optional ? CelValues.of(optional.orElse(null)) : value;
            return present instanceof EvaluationError || present.equals(CelValues.NULL)
                    ? fallback.evaluate(evaluation)
                    : present;
        };
    }

    private static ExpressionNode orElse(ExpressionNode wanted, ExpressionNode fallback, boolean unwrap) {
        return evaluation -> {
            Optional<?> value = CollectionLiterals.asOptional(wanted.evaluate(evaluation));
            if (value.isEmpty()) {
                return fallback.evaluate(evaluation);
            }
            return unwrap ? value.get() : value;
        };
    }

    private static boolean truthOf(Object value) {
        if (value instanceof Boolean truth) {
            return truth;
        }
        throw value instanceof EvaluationError failure
                ? failure
                : new EvaluationError("a condition must be true or false, but is " + ValueType.describe(value));
    }
}
