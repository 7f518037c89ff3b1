package dev.mantle.application.expression;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Calls the first overload of a function that accepts the types of its arguments. */
record OverloadedCall(String name, List<FunctionOverload> overloads, List<ExpressionNode> args)
        implements ExpressionNode {
    @Override
    public Object evaluate(EvaluationContext evaluation) {
        Object[] values = new Object[args.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = args.get(i).evaluate(evaluation);
        }
        for (FunctionOverload overload : overloads) {
            if (overload.accepts(values)) {
                return overload.body().apply(values, evaluation);
            }
        }
        throw new EvaluationError(mayQuoteData -> displayName(name) + " cannot take "
                + Arrays.stream(values).map(ValueType::describe).collect(Collectors.joining(" and "))
                + conversionHint(values));
    }

    private String conversionHint(Object[] values) {
        boolean mixed = name.startsWith("_")
                && Arrays.stream(values).anyMatch(String.class::isInstance)
                && Arrays.stream(values).anyMatch(Number.class::isInstance);
        return mixed ? " (convert one with toString(), parseInt() or parseFloat())" : "";
    }

    /** A function or an operator as its user writes it. */
    static String displayName(String name) {
        return switch (name) {
            case "math.@min" -> "math.least()";
            case "math.@max" -> "math.greatest()";
            case "@sortByAssociatedKeys" -> "sortBy()";
            default -> Character.isLetter(name.charAt(0)) ? name + "()" : "the operator " + name.replaceAll("[_@]", "");
        };
    }
}
