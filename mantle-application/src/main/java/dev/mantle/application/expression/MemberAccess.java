package dev.mantle.application.expression;

import dev.mantle.domain.expression.VariableReference;
import dev.mantle.domain.value.Text;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Takes one key of a map or one item of a list, and touches nothing else in it. */
record MemberAccess(ExpressionNode operand, ExpressionNode key, FieldSelection written) implements ExpressionNode {
    private static final int KEYS_SHOWN = 20;

    @Override
    public Object evaluate(EvaluationContext evaluation) {
        Object container = operand.evaluate(evaluation);
        Object wanted = key.evaluate(evaluation);
        boolean optional = written.mode() == FieldSelection.Mode.OPTIONAL;
        if (container instanceof Optional<?> maybe) {
            container = CelValues.of(maybe.orElse(null));
            optional = true;
        }
        Object found = find(container, wanted, evaluation);
        if (written.mode() == FieldSelection.Mode.TEST) {
            return found != null;
        } else if (optional) {
            return Optional.ofNullable(found);
        } else if (found == null) {
            throw missing(container, wanted);
        }
        return found;
    }

    /** The value under a key or an index, or Java's null if there is none. */
    static @Nullable Object find(Object container, Object key, EvaluationContext evaluation) {
        if (container instanceof Map<?, ?> map) {
            if (key instanceof String) {
                Object value = map.get(key);
                return value != null || map.containsKey(key) ? CelValues.of(value) : null;
            }
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                if (CelEquality.equal(entry.getKey(), key, evaluation)) {
                    return CelValues.of(entry.getValue());
                }
            }
        } else if (container instanceof List<?> list && key instanceof Number number) {
            double index = number.doubleValue();
            if (index >= 0 && index < list.size() && index == Math.rint(index)) {
                return CelValues.of(list.get((int) index));
            }
        }
        return null;
    }

    static String listKeys(Collection<?> keys) {
        String shown = keys.stream()
                .map(key -> Text.abridge(String.valueOf(key), 60))
                .sorted()
                .limit(KEYS_SHOWN)
                .collect(Collectors.joining(", "));
        if (keys.size() > KEYS_SHOWN) {
            return shown + " and " + (keys.size() - KEYS_SHOWN) + " more";
        }
        return keys.isEmpty() ? "none" : shown;
    }

    private EvaluationError missing(Object container, Object wanted) {
        return new EvaluationError(mayQuoteData -> {
            String what = container instanceof Map || wanted instanceof String ? "key" : "item";
            String which = mayQuoteData || written.hasNamedKey() ? what + " " + quoted(wanted) : "such " + what;
            return "no " + which + " in " + FieldSelection.describe(written.operand())
                    + contents(container, wanted, mayQuoteData);
        });
    }

    private String contents(Object container, Object wanted, boolean mayQuoteData) {
        if (container instanceof List<?> list && wanted instanceof Number) {
            return " (it has " + list.size() + ")";
        }
        if (!(container instanceof Map<?, ?> map)) {
            boolean counts = wanted.equals("length") || wanted.equals("size");
            return " (it is " + ValueType.describe(container) + (counts ? "; size() gives its length)" : ")");
        }
        if (!mayQuoteData && !isInScope()) {
            return "";
        }
        String hyphenated = map.keySet().stream()
                .map(String::valueOf)
                .filter(name -> written.hasNamedKey() && name.startsWith(wanted + "-"))
                .findFirst()
                .map(name -> "; a key with a hyphen is written ['" + Text.abridge(name, 60) + "']")
                .orElse("");
        boolean isEnv = FieldSelection.describe(written.operand()).equals("env");
        return " (it has " + listKeys(map.keySet()) + hyphenated + ")"
                + (isEnv ? "; env holds only the MANTLE_ENV_ variables and the configuration's env" : "");
    }

    /** Whether the map comes straight from a variable, so that its keys were not computed from a secret. */
    private boolean isInScope() {
        return FieldSelection.referenceOf(written.operand())
                .filter(path -> Set.of("env", "inputs", VariableReference.STEPS, "trigger", "loop", "parameters")
                        .contains(path.variable()))
                .isPresent();
    }

    private static String quoted(Object key) {
        if (key instanceof String text) {
            return "\"" + Text.abridge(text, 60) + "\"";
        }
        return key instanceof Number || key instanceof Boolean ? key.toString() : "for " + ValueType.describe(key);
    }
}
