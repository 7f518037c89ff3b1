package dev.mantle.application.language.cel;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/** The operators that read the scope's own lists and maps, and arithmetic that mixes integers and doubles. */
final class Operators {
    private Operators() {}

    static List<Overload> overloads() {
        List<Overload> all = new ArrayList<>(List.of(
                Overload.of("_==_", Object.class, Object.class, Equality::equal),
                Overload.of("_!=_", Object.class, Object.class, (a, b, run) -> !Equality.equal(a, b, run)),
                Overload.of("!_", Boolean.class, (truth, run) -> !truth),
                Overload.of("@in", Object.class, List.class, (item, list, run) -> Equality.contains(list, item, run)),
                Overload.of("@in", Object.class, Map.class, (key, map, run) -> Access.find(map, key, run) != null),
                Overload.of("_+_", List.class, List.class, Operators::concatenate),
                Overload.of("size", List.class, (list, run) -> (long) list.size()),
                Overload.of("size", Map.class, (map, run) -> (long) map.size()),
                Overload.of("sum", List.class, Operators::sum),
                Overload.of("type", Object.class, (value, run) -> Kind.of(value))));
        addMixed(all, "_+_", Double::sum);
        addMixed(all, "_-_", (a, b) -> a - b);
        addMixed(all, "_*_", (a, b) -> a * b);
        addMixed(all, "_/_", (a, b) -> a / b);
        addMixed(all, "_%_", (a, b) -> a % b);
        for (String rounding : List.of("math.ceil", "math.floor", "math.round", "math.trunc")) {
            all.add(Overload.of(rounding, Long.class, (whole, run) -> whole));
        }
        return all;
    }

    private static void addMixed(List<Overload> all, String name, DoubleBinaryOperator operator) {
        Overload.Body body = (args, run) ->
                operator.applyAsDouble(((Number) args[0]).doubleValue(), ((Number) args[1]).doubleValue());
        all.add(new Overload(name, List.of(Double.class, Number.class), body));
        all.add(new Overload(name, List.of(Number.class, Double.class), body));
    }

    private static Object sum(List<?> numbers, Evaluation evaluation) {
        evaluation.spend(4L * numbers.size());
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
                throw new Failure(
                        "sum() needs finite numbers, but the list holds " + Kind.describe(CelValues.of(item)));
            }
        }
        if (whole && total.toBigInteger().bitLength() >= Long.SIZE) {
            throw new Failure("sum() overflows 64 bits");
        }
        return whole ? (Object) total.longValue() : (Object) total.doubleValue();
    }

    private static Object concatenate(List<?> first, List<?> second, Evaluation evaluation) {
        evaluation.spend((long) first.size() + second.size());
        List<@Nullable Object> both = new ArrayList<>(first);
        both.addAll(second);
        return both;
    }
}
