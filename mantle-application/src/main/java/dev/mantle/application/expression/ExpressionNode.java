package dev.mantle.application.expression;

/** A part of an expression. It gives one of the {@link CelValues}, or throws a {@link EvaluationError}. */
@FunctionalInterface
interface ExpressionNode {
    Object evaluate(EvaluationContext evaluation);

    /** The value, or the failure as a value, for the operators that can do without one of their operands. */
    default Object attempt(EvaluationContext evaluation) {
        try {
            return evaluate(evaluation);
        } catch (EvaluationError failure) {
            evaluation.spend(EvaluationContext.FAILURE);
            return failure;
        }
    }
}
