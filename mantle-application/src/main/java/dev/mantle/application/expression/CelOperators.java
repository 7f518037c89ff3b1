package dev.mantle.application.expression;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/** The operators that read the scope's own lists and maps, and arithmetic that mixes integers and doubles. */
final class CelOperators {
    private CelOperators() {}

    static List<FunctionOverload> overloads() {
        List<FunctionOverload> all = new ArrayList<>(List.of(
                FunctionOverload.of("_==_", Object.class, Object.class, CelEquality::equal),
                FunctionOverload.of("_!=_", Object.class, Object.class, (a, b, run) -> !CelEquality.equal(a, b, run)),
                FunctionOverload.of("!_", Boolean.class, (truth, run) -> !truth),
                FunctionOverload.of(
                        "@in", Object.class, List.class, (item, list, run) -> CelEquality.contains(list, item, run)),
                FunctionOverload.of(
                        "@in", Object.class, Map.class, (key, map, run) -> MemberAccess.find(map, key, run) != null),
                FunctionOverload.of("_+_", List.class, List.class, CelOperators::concatenate),
                FunctionOverload.of("size", List.class, (list, run) -> (long) list.size()),
                FunctionOverload.of("size", Map.class, (map, run) -> (long) map.size()),
                FunctionOverload.of("sum", List.class, CelOperators::sum),
                FunctionOverload.of("type", Object.class, (value, run) -> ValueType.of(value))));
        addMixed(all, "_+_", Double::sum);
        addMixed(all, "_-_", (a, b) -> a - b);
        addMixed(all, "_*_", (a, b) -> a * b);
        addMixed(all, "_/_", (a, b) -> a / b);
        addMixed(all, "_%_", (a, b) -> a % b);
        for (String rounding : List.of("math.ceil", "math.floor", "math.round", "math.trunc")) {
            all.add(FunctionOverload.of(rounding, Long.class, (whole, run) -> whole));
        }
        return all;
    }

    private static void addMixed(List<FunctionOverload> all, String name, DoubleBinaryOperator operator) {
        FunctionOverload.Body body = (args, run) ->
                operator.applyAsDouble(((Number) args[0]).doubleValue(), ((Number) args[1]).doubleValue());
        all.add(new FunctionOverload(name, List.of(Double.class, Number.class), body));
        all.add(new FunctionOverload(name, List.of(Number.class, Double.class), body));
    }

    private static Object sum(List<?> numbers, EvaluationContext evaluation) {
        evaluation.charge(4L * numbers.size());
        BigDecimal total = BigDecimal.ZERO;
        boolean whole = true;
        for (Object item : numbers) {
            if (CelValues.of(item) instanceof Long number) {
                total = total.add(BigDecimal.valueOf(number));
            } else if (item instanceof Double number && Double.isFinite(number)) {
                // In decimal, so that prices add up to what they do on paper.
                total = total.add(BigDecimal.valueOf(number));
                whole = false;
            } else {
                throw new EvaluationError(
                        "sum() needs finite numbers, but the list holds " + ValueType.describe(CelValues.of(item)));
            }
        }
        if (whole && total.toBigInteger().bitLength() >= Long.SIZE) {
            throw new EvaluationError("sum() overflows 64 bits");
        }
        return whole ? (Object) total.longValue() : (Object) total.doubleValue();
    }

    private static Object concatenate(List<?> first, List<?> second, EvaluationContext evaluation) {
        evaluation.charge((long) first.size() + second.size());
        List<@Nullable Object> both = new ArrayList<>(first);
        both.addAll(second);
        return both;
    }
}
