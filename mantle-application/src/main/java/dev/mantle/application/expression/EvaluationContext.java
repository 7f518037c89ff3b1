package dev.mantle.application.expression;

import dev.mantle.domain.expression.ExpressionScope;

/**
 * The state of one evaluation: its variables and its remaining cost budget. A unit of cost is about one operation, or
 * four bytes of new text.
 */
final class EvaluationContext {
    static final long FAILURE_COST = 50;

    private static final long COST_LIMIT = 20_000_000;

    final ExpressionScope scope;
    final Object[] locals;
    private long left = COST_LIMIT;

    EvaluationContext(ExpressionScope scope, int locals) {
        this.scope = scope;
        this.locals = new Object[locals];
    }

    void charge(long units) {
        left -= units;
        if (left < 0) {
            throw new TooCostly();
        }
    }

    void chargeForReading(long characters) {
        charge(characters / 64);
    }

    void chargeForWriting(long characters) {
        charge(characters / 4);
    }

    /** Not an {@link EvaluationError}, so that nothing in the expression can swallow it. */
    static final class TooCostly extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private TooCostly() {
            super(null, null, false, false);
        }
    }
}
