package dev.mantle.application.expression;

/** A part of an expression. It gives one of the {@link CelValues}, or throws an {@link EvaluationError}. */
@FunctionalInterface
interface ExpressionNode {
    Object evaluate(EvaluationContext evaluation);

    /** Returns an error as a value, for operators such as {@code ||} that may ignore one operand's error. */
    default Object evaluateOrError(EvaluationContext evaluation) {
        try {
            return evaluate(evaluation);
        } catch (EvaluationError failure) {
            evaluation.charge(EvaluationContext.FAILURE_COST);
            return failure;
        }
    }
}
