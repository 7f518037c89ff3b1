package dev.mantle.application.expression;

import dev.mantle.application.format.json.JacksonJson;
import dev.mantle.domain.expression.ExpressionParser;
import dev.mantle.domain.expression.ExpressionScope;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** Expressions over one small scope. */
final class SampleScope {
    static final Json JSON = new JacksonJson();
    static final ExpressionParser EXPRESSIONS = new CelExpressions(JSON);
    static final Set<String> STEPS =
            Set.of("a", "a-b", "fetch", "fetch-data", "n-1", "in", "if", "loop", "true", "package", "each", "child");
    static final Instant NOW = Instant.parse("2026-03-04T19:05:06.120Z");
    static final ExpressionScope SCOPE = scope();

    private SampleScope() {}

    static Object evaluate(String source) {
        return EXPRESSIONS.parse(source, STEPS).evaluate(SCOPE);
    }

    static Object render(String text) {
        return EXPRESSIONS.parseText(text, STEPS).evaluate(SCOPE);
    }

    static ExpressionScope scopeOf(Object x) {
        return new ExpressionScope(Values.ordered("x", x), NOW);
    }

    private static ExpressionScope scope() {
        Map<String, Object> variables = new HashMap<>(JSON.readStored("""
                {"inputs": {"n": 3, "half": 0.5, "none": null, "mixed": [1, null, {"k": null}], "tag": "{{ env.TOKEN }}"},
                 "env": {"TOKEN": "hunter2-secret", "CONFIG": "{\\"hunter2\\": 1}"},
                 "loop": {"index": 2},
                 "steps": {
                   "a": {"output": {"n": 5}}, "a-b": {"output": {"n": 7}},
                   "in": {"output": 1}, "if": {"output": 2}, "loop": {"output": 3}, "true": {"output": 4}, "package": {"output": 5},
                   "fetch": {"output": {"status": 200, "headers": {"content-type": "text/plain"}, "body": "{{"}},
                   "fetch-data": {"output": {"id": 12345678901234567, "n": 20000000}, "error": null},
                   "each": {"output": {"results": [{"fetch-data": {"output": 8}, "inner-2": {"output": 9}}]}},
                   "child": {"output": {"steps": {"other-step": {"output": 10}}}}}}
                """));
        variables.put("execution", Map.of("started_at", NOW.minusSeconds(90)));
        return new ExpressionScope(variables, NOW);
    }
}
