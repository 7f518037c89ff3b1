package dev.mantle.application.expression;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Lists;
import dev.cel.common.types.OpaqueType;
import dev.cel.common.types.TypeType;
import dev.cel.common.values.CelByteString;
import dev.cel.runtime.CelEvaluationException;
import dev.cel.runtime.CelFunctionOverload;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Calls one of cel-java's functions, which neither count their cost nor expect Java's null in a list. */
record LibraryCall(String name, CelFunctionOverload function) implements FunctionOverload.Body {
    private static final Set<String> READ_DEEPLY = Set.of("format", "join", "distinct", "flatten", "sort");

    @Override
    public Object apply(Object[] args, EvaluationContext evaluation) {
        evaluation.charge(costInAdvance(args));
        Object[] converted = new Object[args.length];
        for (int i = 0; i < args.length; i++) {
            evaluation.chargeForReading(lengthOf(args[i]));
            if (args[i] instanceof List<?> list) {
                converted[i] =
                        READ_DEEPLY.contains(name) ? copy(list, evaluation, 0) : Lists.transform(list, CelValues::of);
            } else {
                converted[i] = args[i];
            }
        }
        Object result = CelValues.of(call(converted));
        evaluation.chargeForWriting(lengthOf(result));
        evaluation.charge(result instanceof Collection<?> items ? items.size() : 0);
        return result instanceof Collection<?> items && !(result instanceof List) ? new ArrayList<>(items) : result;
    }

    private Object call(Object[] args) {
        try {
            return function.apply(args);
        } catch (CelEvaluationException | RuntimeException e) {
            String why = requireNonNullElse(e.getMessage(), "it cannot take these values");
            if (why.endsWith(ArithmeticException.class.getName())) {
                // The JVM drops the message of an exception that compiled code throws often, but an error must not
                // depend on that.
                why = args[args.length - 1] instanceof Number last && last.longValue() == 0
                        ? "/ by zero"
                        : "long overflow";
            }
            throw new EvaluationError(
                    OverloadedCall.displayName(name) + " failed",
                    why.replaceFirst("^(evaluation error[^:]*: )?(java\\.[\\w.]+: )?", ""));
        }
    }

    /** The cost of the calls that can do far more work than their arguments are long. */
    private long costInAdvance(Object[] args) {
        long first = args[0] instanceof List<?> list ? list.size() : lengthOf(args[0]);
        long second = args.length > 1 ? lengthOf(args[1]) : 0;
        return switch (name) {
            case "lists.range" -> 8 * Math.max(0, Math.min((Long) args[0], Integer.MAX_VALUE));
            case "join" -> first * second / 4;
            case "contains", "indexOf", "lastIndexOf" -> first * second / 1024;
            case "sort", "@sortByAssociatedKeys", "distinct" -> first * 16;
            case "math.@min", "math.@max" -> first;
            default -> 0;
        };
    }

    private static long lengthOf(Object value) {
        if (value instanceof CelByteString bytes) {
            return bytes.size();
        }
        return value instanceof String text ? text.length() : 0;
    }

    private Object copy(Object value, EvaluationContext evaluation, int depth) {
        evaluation.charge(2);
        evaluation.chargeForWriting(lengthOf(value));
        if (value instanceof List<?> list) {
            List<Object> copy = new ArrayList<>(list.size());
            list.forEach(item -> copy.add(copy(CelValues.of(item), evaluation, CelValues.nextDepth(depth))));
            return copy;
        } else if (value instanceof Map<?, ?> map) {
            Map<Object, Object> copy = new LinkedHashMap<>();
            map.forEach((key, item) -> copy.put(key, copy(CelValues.of(item), evaluation, CelValues.nextDepth(depth))));
            return copy;
        }

        return value instanceof ValueType type && name.equals("format")
                ? TypeType.create(OpaqueType.create(type.celName))
                : value;
    }
}
