package dev.mantle.application.expression;

import static dev.mantle.application.expression.SampleScope.EXPRESSIONS;
import static dev.mantle.application.expression.SampleScope.JSON;
import static dev.mantle.application.expression.SampleScope.scopeOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.domain.expression.Expression;
import dev.mantle.domain.expression.ExpressionException;
import dev.mantle.domain.expression.ExpressionScope;
import dev.mantle.domain.expression.VariableReference;
import dev.mantle.domain.value.Values;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class ExpressionPropertiesTest {
    @Property(seed = "1", tries = 200)
    void anyValueSurvivesAPlaceholderAndJson(@ForAll("values") Object value) {
        assertThat(evaluate("x", value)).isEqualTo(value);
        assertThat(evaluate("jsonDecode(jsonEncode(x))", value)).isEqualTo(value);
        assertThat(evaluate("x == jsonDecode(jsonEncode(x))", value)).isEqualTo(true);
    }

    @Property(seed = "2", tries = 200)
    void anyTextSurvivesAsDataAndAsALiteral(@ForAll("texts") String text) {
        assertThat(EXPRESSIONS
                        .parseText("<{{ x }}|{{ " + JSON.write(text) + " }}>", Set.of("a-b"))
                        .evaluate(scopeOf(text)))
                .isEqualTo("<" + text + "|" + text + ">");
    }

    @Property(seed = "3", tries = 200)
    void joiningUndoesSplitting(@ForAll("texts") String text, @ForAll("texts") String separator) {
        assertThat(evaluate("x[0].split(x[1]).join(x[1])", List.of(text, separator)))
                .isEqualTo(text);
    }

    @Property(seed = "4", tries = 200)
    void anyStepNameCanBeSelected(@ForAll("names") String name) {
        Expression expression = EXPRESSIONS.parse("steps." + name + ".output-1", Set.of(name));
        ExpressionScope scope = new ExpressionScope(Map.of("steps", Map.of(name, Map.of("output", 3L))), Instant.EPOCH);
        assertThat(expression.evaluate(scope)).isEqualTo(2L);
        assertThat(expression.references()).containsExactly(new VariableReference("steps", List.of(name, "output")));
    }

    @Property(seed = "5", tries = 1000)
    void anySourceGivesAValueOrAnExpressionError(@ForAll("sources") String source) {
        try {
            Object value = evaluate(source, Values.ordered("a", null));
            assertThat(JSON.read(JSON.write(value))).isEqualTo(value);
        } catch (ExpressionException e) {
            assertThat(e.getMessage()).isNotBlank().doesNotContain("java.");
        }
    }

    @Provide
    Arbitrary<String> texts() {
        return pieces("", "{{", "}}", "'", "\"", "\\", "`", "\n", "steps.a-b", "//", "😀", "a", " ");
    }

    @Provide
    Arbitrary<String> names() {
        return Arbitraries.of("a", "in", "null", "e")
                .flatMap(first -> pieces("", "-", "1", "e", "in").map(rest -> first + rest));
    }

    @Provide
    Arbitrary<String> sources() {
        return pieces(
                " ", "x", ".a", ".?a", "[0]", "+", "-", "1", "'a'", "(", ")", "[x]", "{}", "==", ".size()", ".sort()",
                ".join()", "null", "`", "{{", "\\");
    }

    @Provide
    Arbitrary<Object> values() {
        Arbitrary<Object> scalars = Arbitraries.oneOf(
                        texts(), Arbitraries.longs(), Arbitraries.doubles(), Arbitraries.of(true, false))
                .map(value -> value);
        return Arbitraries.recursive(
                () -> scalars,
                inner -> Arbitraries.<Object>oneOf(
                        inner.injectNull(0.1).list().ofMaxSize(3),
                        Arbitraries.maps(texts(), inner).ofMaxSize(3)),
                0,
                3);
    }

    private static Arbitrary<String> pieces(String... pieces) {
        return Arbitraries.of(pieces).list().ofMaxSize(6).map(chosen -> String.join("", chosen));
    }

    private static Object evaluate(String source, Object x) {
        return EXPRESSIONS.parse(source, Set.of()).evaluate(scopeOf(x));
    }
}
