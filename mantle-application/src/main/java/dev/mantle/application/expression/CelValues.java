package dev.mantle.application.expression;

import com.google.common.primitives.UnsignedLong;
import dev.cel.common.values.CelByteString;
import dev.cel.common.values.NullValue;
import dev.mantle.domain.value.Text;
import dev.mantle.domain.value.Values;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Inside an expression, null is {@link #NULL}, and there are timestamps, durations, bytes, optionals and types. The
 * scope's lists and maps are used as they are, so whatever is taken out of one goes through {@link #of}.
 */
final class CelValues {
    static final Object NULL = NullValue.NULL_VALUE;

    /** Allows for the deepest data, plus the nesting that variables and an expression's own lists and maps add. */
    private static final int MAX_DEPTH = Values.MAX_DEPTH + 64;

    private CelValues() {}

    static Object of(@Nullable Object stored) {
        if (stored instanceof Integer number) {
            return number.longValue();
        }
        return stored == null ? NULL : stored;
    }

    /** Copies a result as a {@linkplain Values value}. */
    static @Nullable Object toPlain(Object value, EvaluationContext evaluation) {
        return value instanceof String ? value : toPlain(value, evaluation, 0);
    }

    static int nextDepth(int depth) {
        if (depth >= MAX_DEPTH) {
            throw new EvaluationError("data is nested deeper than the limit of " + Values.MAX_DEPTH + " levels");
        }
        return depth + 1;
    }

    private static @Nullable Object toPlain(Object value, EvaluationContext evaluation, int depth) {
        evaluation.charge(1);
        if (value instanceof Map<?, ?> map) {
            Map<String, @Nullable Object> copy = new LinkedHashMap<>();
            evaluation.charge(4L + map.size());
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                String key = String.valueOf(scalar(entry.getKey(), evaluation));
                int before = copy.size();
                copy.put(key, toPlain(of(entry.getValue()), evaluation, nextDepth(depth)));
                if (copy.size() == before) {
                    throw new EvaluationError(
                            "a map has two keys that are the same as text, and its keys become text when it leaves the expression",
                            "both are \"" + Text.abridge(key, 60) + "\"");
                }
            }
            return Collections.unmodifiableMap(copy);
        } else if (value instanceof List<?> list) {
            List<@Nullable Object> copy = new ArrayList<>(list.size());
            evaluation.charge(4);
            for (Object item : list) {
                copy.add(toPlain(of(item), evaluation, nextDepth(depth)));
            }
            return Collections.unmodifiableList(copy);
        } else if (value instanceof Optional<?> optional) {
            return toPlain(of(optional.orElse(null)), evaluation, nextDepth(depth));
        }
        return scalar(value, evaluation);
    }

    private static @Nullable Object scalar(Object value, EvaluationContext evaluation) {
        if (value instanceof String text) {
            evaluation.chargeForWriting(text.length());
            return text;
        } else if (value instanceof Double number && !Double.isFinite(number)) {
            throw new EvaluationError("the result is " + number + ", which is not a number that JSON can hold");
        } else if (value instanceof Long || value instanceof Boolean || value instanceof Double) {
            return value;
        } else if (value instanceof NullValue) {
            return null;
        } else if (value instanceof UnsignedLong number) {
            return Values.of(number.bigIntegerValue());
        } else if (value instanceof CelByteString bytes) {
            evaluation.chargeForWriting(bytes.size());
            return Values.of(bytes.toByteArray());
        } else if (value instanceof Duration duration) {
            BigDecimal seconds =
                    BigDecimal.valueOf(duration.toSeconds()).add(BigDecimal.valueOf(duration.toNanosPart(), 9));
            return seconds.stripTrailingZeros().toPlainString() + "s";
        }
        return value instanceof ValueType kind ? kind.celName : Values.of(value);
    }
}
