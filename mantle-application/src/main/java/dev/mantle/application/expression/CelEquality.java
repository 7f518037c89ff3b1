package dev.mantle.application.expression;

import dev.cel.common.internal.ComparisonFunctions;
import dev.cel.common.values.CelByteString;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * CEL's equality: numbers compare by value whatever their type, lists and maps by content. Other types that differ are
 * unequal.
 */
final class CelEquality {
    private CelEquality() {}

    static boolean equal(Object a, Object b, EvaluationContext evaluation) {
        return equal(a, b, evaluation, 0);
    }

    static boolean contains(List<?> list, Object wanted, EvaluationContext evaluation) {
        for (Object item : list) {
            if (equal(CelValues.of(item), wanted, evaluation)) {
                return true;
            }
        }
        return false;
    }

    private static boolean equal(Object a, Object b, EvaluationContext evaluation, int depth) {
        evaluation.charge(1);
        if (a instanceof String x && b instanceof String y) {
            evaluation.chargeForReading(x.length() == y.length() ? x.length() : 0);
        } else if (a instanceof Number x && b instanceof Number y) {
            return ComparisonFunctions.numericEquals(x, y);
        } else if (a instanceof List<?> x && b instanceof List<?> y) {
            return x.size() == y.size() && sameItems(x, y, evaluation, CelValues.nextDepth(depth));
        } else if (a instanceof Map<?, ?> x && b instanceof Map<?, ?> y) {
            return x.size() == y.size() && sameEntries(x, y, evaluation, CelValues.nextDepth(depth));
        } else if (a instanceof Optional<?> x && b instanceof Optional<?> y && x.isPresent() && y.isPresent()) {
            return equal(x.get(), y.get(), evaluation, CelValues.nextDepth(depth));
        } else if (a instanceof CelByteString bytes) {
            evaluation.chargeForReading(bytes.size());
        }
        return a.equals(b);
    }

    private static boolean sameItems(List<?> a, List<?> b, EvaluationContext evaluation, int depth) {
        for (int i = 0; i < a.size(); i++) {
            if (!equal(CelValues.of(a.get(i)), CelValues.of(b.get(i)), evaluation, depth)) {
                return false;
            }
        }
        return true;
    }

    private static boolean sameEntries(Map<?, ?> a, Map<?, ?> b, EvaluationContext evaluation, int depth) {
        for (Map.Entry<?, ?> entry : a.entrySet()) {
            Object other = MemberAccess.find(b, entry.getKey(), evaluation);
            if (other == null || !equal(CelValues.of(entry.getValue()), other, evaluation, depth)) {
                return false;
            }
        }
        return true;
    }
}
