package dev.mantle.application.simulation;

import dev.mantle.application.interpreter.ParamRenderer;
import dev.mantle.domain.MantleException;
import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.domain.action.Param;
import dev.mantle.domain.expression.Evaluable;
import dev.mantle.domain.expression.ExpressionScope;
import dev.mantle.domain.expression.TemplatedValue;
import dev.mantle.domain.value.Json;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A step's params as far as they can be known.
 *
 * @param params as they are shown; what cannot be known stays as it is written
 * @param problem what is wrong with one that can be known
 */
record ParamPreview(
        Map<String, @Nullable Object> params, @Nullable String problem) {
    static ParamPreview of(
            Optional<ActionDeclaration> action,
            TemplatedValue.MapOf given,
            ExpressionScope scope,
            Predicate<Evaluable> known,
            Json json) {
        Map<String, @Nullable Object> params = new LinkedHashMap<>();
        String problem = null;
        for (Map.Entry<String, TemplatedValue> entry : given.entries().entrySet()) {
            TemplatedValue value = entry.getValue();
            Param param = action.map(declaration -> declaration.params().get(entry.getKey()))
                    .orElse(null);
            try {
                params.put(
                        entry.getKey(),
                        param != null && known.test(value)
                                ? ParamRenderer.render(param, value, scope, json)
                                : partly(value, scope, known));
            } catch (MantleException e) {
                problem = problem == null ? e.getMessage() : problem;
                params.put(entry.getKey(), partly(value, scope, evaluable -> false));
            }
        }
        return new ParamPreview(ParamRenderer.shown(params, json), problem);
    }

    /** Evaluates what is known, and leaves the other placeholders standing. */
    static @Nullable Object partly(TemplatedValue value, ExpressionScope scope, Predicate<Evaluable> known) {
        if (value instanceof TemplatedValue.Deferred deferred) {
            return deferred.written();
        } else if (value instanceof TemplatedValue.Constant || known.test(value)) {
            return value.evaluate(scope);
        } else if (value instanceof TemplatedValue.ListOf list) {
            return list.items().stream().map(item -> partly(item, scope, known)).toList();
        } else if (value instanceof TemplatedValue.MapOf map) {
            Map<String, @Nullable Object> values = new LinkedHashMap<>();
            map.entries().forEach((key, inner) -> values.put(key, partly(inner, scope, known)));
            return values;
        }
        return ((TemplatedValue.Interpolation) value).preview(scope, known);
    }
}
