package dev.mantle.application.expression;

import dev.mantle.domain.value.Text;

/** CEL's error value. It is cheap to make, since {@code default()} and the logical operators often drop it. */
final class EvaluationError extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Explanation explanation;

    EvaluationError(String message) {
        this(mayQuoteData -> message);
    }

    /** A failure with a detail that may quote the data. */
    EvaluationError(String message, String detail) {
        this(mayQuoteData -> mayQuoteData ? message + ": " + Text.abridge(detail, 200) : message);
    }

    EvaluationError(Explanation explanation) {
        super(null, null, false, false);
        this.explanation = explanation;
    }

    /** A function was given text that it cannot read. */
    static EvaluationError unreadable(String function, String wanted, String found) {
        return new EvaluationError(mayQuoteData -> function + "() needs " + wanted
                + (mayQuoteData ? ", but got \"" + Text.abridge(found, 60) + "\"" : ""));
    }

    String explain(boolean mayQuoteData) {
        return explanation.text(mayQuoteData);
    }

    @FunctionalInterface
    interface Explanation {
        String text(boolean mayQuoteData);
    }
}
