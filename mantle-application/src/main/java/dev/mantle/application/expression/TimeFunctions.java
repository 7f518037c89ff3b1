package dev.mantle.application.expression;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.regex.Pattern;

/** The functions on timestamps. One that has passed through a step's output is text, so each takes text too. */
final class TimeFunctions {
    private static final Pattern DAYS = Pattern.compile("^([-+]?)(\\d{1,9}(?:\\.\\d{1,9})?)d");

    private TimeFunctions() {}

    static List<FunctionOverload> overloads() {
        return List.of(
                new FunctionOverload("now", List.of(), (args, run) -> run.scope.now()),
                FunctionOverload.of(
                        "parseTimestamp", Object.class, (time, run) -> timestamp("parseTimestamp", time, run)),
                new FunctionOverload("formatTimestamp", List.of(Object.class, String.class), TimeFunctions::format),
                new FunctionOverload(
                        "formatTimestamp", List.of(Object.class, String.class, String.class), TimeFunctions::format));
    }

    /** CEL's durations have no days, but those in the rest of a workflow do. */
    static ExpressionNode withDaysAsHours(ExpressionNode duration) {
        return evaluation -> {
            Object value = duration.evaluate(evaluation);
            return value instanceof String text
                    ? DAYS.matcher(text)
                            .replaceFirst(days -> days.group(1)
                                    + new BigDecimal(days.group(2))
                                            .multiply(BigDecimal.valueOf(24))
                                            .toPlainString() + "h")
                    : value;
        };
    }

    private static Instant timestamp(String function, Object value, EvaluationContext evaluation) {
        if (value instanceof Instant time) {
            return time;
        } else if (value instanceof String text) {
            evaluation.charge(20L + text.length());
            return TimestampParser.parse(text)
                    .orElseThrow(() -> EvaluationError.unreadable(
                            function,
                            "a time such as 2026-03-24T19:00:00Z, 2026-03-24, 03/24/2026 or Mar 24, 2026",
                            text));
        }
        throw new EvaluationError(function + "() needs a timestamp or a string, but got " + ValueType.describe(value));
    }

    private static Object format(Object[] args, EvaluationContext evaluation) {
        String layout = (String) args[1];
        evaluation.charge(4L * layout.length());
        ZoneId zone = zone(args.length > 2 ? (String) args[2] : "UTC");
        return GoTimeLayout.format(
                timestamp("formatTimestamp", args[0], evaluation).atZone(zone), layout);
    }

    private static ZoneId zone(String name) {
        try {
            return ZoneId.of(name);
        } catch (DateTimeException e) {
            throw EvaluationError.unreadable("formatTimestamp", "a zone such as Europe/Paris or +02:00", name);
        }
    }
}
