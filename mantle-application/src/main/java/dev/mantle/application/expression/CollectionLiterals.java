package dev.mantle.application.expression;

import com.google.common.primitives.UnsignedLong;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Builds the lists and maps that an expression writes out. */
final class CollectionLiterals {
    private CollectionLiterals() {}

    /** An entry of a map; an optional one is left out when it has no value. */
    record Pair(ExpressionNode key, ExpressionNode value, boolean optional) {}

    static ExpressionNode list(List<ExpressionNode> items, Set<Integer> optional) {
        return evaluation -> {
            List<Object> list = new ArrayList<>(items.size());
            evaluation.charge(4);
            for (int i = 0; i < items.size(); i++) {
                Object item = items.get(i).evaluate(evaluation);
                if (optional.contains(i)) {
                    asOptional(item).ifPresent(list::add);
                } else {
                    list.add(item);
                }
            }
            return list;
        };
    }

    static ExpressionNode map(List<Pair> pairs) {
        return evaluation -> {
            Map<Object, Object> map = new LinkedHashMap<>();
            evaluation.charge(16 + 8L * pairs.size());
            for (Pair pair : pairs) {
                Object key = pair.key.evaluate(evaluation);
                Object value = pair.value.evaluate(evaluation);
                if (pair.optional) {
                    asOptional(value).ifPresent(present -> put(map, key, present));
                } else {
                    put(map, key, value);
                }
            }
            return map;
        };
    }

    /** {@code obj(k, v, ...)}, in which a later key replaces an earlier one. */
    static ExpressionNode obj(List<ExpressionNode> args) {
        if (args.size() % 2 != 0) {
            throw new EvaluationError("obj() takes pairs of a key and a value, but got an odd number of arguments");
        }
        return evaluation -> {
            Map<String, Object> map = new LinkedHashMap<>();
            evaluation.charge(16 + 4L * args.size());
            for (int i = 0; i < args.size(); i += 2) {
                Object key = args.get(i).evaluate(evaluation);
                if (!(key instanceof String name)) {
                    throw new EvaluationError("a key of obj() must be a string, but is " + ValueType.describe(key));
                }
                map.put(name, args.get(i + 1).evaluate(evaluation));
            }
            return map;
        };
    }

    static Optional<?> asOptional(Object value) {
        if (value instanceof Optional<?> optional) {
            return optional;
        }
        throw new EvaluationError(
                "an optional is needed, such as a.?b gives, but this is " + ValueType.describe(value));
    }

    static void put(Map<Object, Object> map, Object key, Object value) {
        if (!(key instanceof String || key instanceof Boolean || (key instanceof Number && !(key instanceof Double)))) {
            throw new EvaluationError(
                    "a map's key must be a string, an integer or a boolean, but is " + ValueType.describe(key));
        }
        if (hasKeyOfOtherSign(map, key) || map.put(key, value) != null) {
            throw new EvaluationError("a map has the same key twice", key.toString());
        }
    }

    /** {@code 1} and {@code 1u} are equal, and so are one key. */
    private static boolean hasKeyOfOtherSign(Map<Object, Object> map, Object key) {
        return key instanceof Number number
                && number.longValue() >= 0
                && map.containsKey(
                        key instanceof Long
                                ? UnsignedLong.fromLongBits(number.longValue())
                                : (Object) number.longValue());
    }
}
