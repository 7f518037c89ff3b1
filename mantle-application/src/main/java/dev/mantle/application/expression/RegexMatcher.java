package dev.mantle.application.expression;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** {@code matches()} at one place in an expression, on RE2 and so in linear time. It keeps the last pattern. */
final class RegexMatcher {

    private volatile @Nullable Pattern last;

    FunctionOverload overload() {
        return FunctionOverload.of("matches", String.class, String.class, this::matches);
    }

    private Object matches(String text, String regex, EvaluationContext evaluation) {
        Pattern pattern = last;
        if (pattern == null || !pattern.pattern().equals(regex)) {
            pattern = compile(regex);
            last = pattern;
        }
        // The same charge whether or not the pattern was kept, so that a replay has the same outcome.
        evaluation.charge(pattern.programSize() + (long) text.length() * pattern.programSize() / 32);
        return pattern.matcher(text).find();
    }

    private static Pattern compile(String regex) {
        if (PatternSize.isTooLarge(regex)) {
            throw new EvaluationError(
                    "the pattern of matches() is too large; use a shorter one or lower repeat counts");
        }
        try {
            return Pattern.compile(regex);
        } catch (PatternSyntaxException e) {
            throw new EvaluationError(
                    "the pattern of matches() is not valid RE2", e.getDescription() + " at " + e.getPattern());
        }
    }
}
