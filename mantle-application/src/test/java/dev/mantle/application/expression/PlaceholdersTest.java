package dev.mantle.application.expression;

import static dev.mantle.application.expression.SampleScope.EXPRESSIONS;
import static dev.mantle.application.expression.SampleScope.SCOPE;
import static dev.mantle.application.expression.SampleScope.STEPS;
import static dev.mantle.application.expression.SampleScope.render;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mantle.domain.action.Fragment;
import dev.mantle.domain.expression.Expression;
import dev.mantle.domain.expression.ExpressionException;
import dev.mantle.domain.expression.TemplatedValue;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlaceholdersTest {
    @Test
    void textWithoutPlaceholdersIsConstant() {
        assertThat(EXPRESSIONS.parseText("a }} {b}", STEPS)).isEqualTo(new TemplatedValue.Constant("a }} {b}"));
    }

    @Test
    void onePlaceholderKeepsItsTypeDespiteWhiteSpace() {
        assertThat(render(" {{ [1, 2] }}\n")).isEqualTo(List.of(1L, 2L));
        assertThat(render("{{ inputs.none }}")).isNull();
    }

    @Test
    void valuesInTextArePlain() {
        assertThat(render("{{ 1e7 }}|{{ null }}|{{ now() }}|{{ {'a': [1]} }}|{{ true }}"))
                .isEqualTo("10000000||2026-03-04T19:05:06.120Z|{\"a\":[1]}|true");
    }

    @Test
    void largeNumbersKeepTheirDigits() {
        assertThat(render("/{{ steps.fetch-data.output.id }}?n={{ steps.fetch-data.output.n }}"))
                .isEqualTo("/12345678901234567?n=20000000");
    }

    @Test
    void bracesInDataAreNeverEvaluated() {
        assertThat(render("{{ inputs.tag }} {{ steps.fetch.output.body }}")).isEqualTo("{{ env.TOKEN }} {{");
    }

    @Test
    void aPlaceholderEndsOutsideStringsAndBraces() {
        assertThat(render("{{ {'a': {'b': 1}} }}")).isEqualTo(Map.of("a", Map.of("b", 1L)));
        assertThat(render("{{{'a': 1}}}")).isEqualTo(Map.of("a", 1L));
        assertThat(render("{{ 'x}}y' }}")).isEqualTo("x}}y");
        assertThat(render("{{ '{{' }} x }}")).isEqualTo("{{ x }}");
        assertThat(render("{\"a\":{{ 1 + // it's\n 2 }}}")).isEqualTo("{\"a\":3}");
        assertThat(render("{{ 'it\\'s }}' }}")).isEqualTo("it's }}");
    }

    @Test
    void fragmentsTellDataFromWhatTheAuthorWrote() {
        var text = (TemplatedValue.Interpolation) EXPRESSIONS.parseText("a{{ 1 }}{{ raw('&') }}", STEPS);
        assertThat(text.fragments(SCOPE))
                .containsExactly(new Fragment("a", false), new Fragment("1", true), new Fragment("&", false));
        assertThat(text.outline())
                .containsExactly(new Fragment("a", false), new Fragment("", true), new Fragment("", false));
        var whole = (TemplatedValue.Interpolation) EXPRESSIONS.parseText(" {{ raw('a') + 'b' }}\n", STEPS);
        assertThat(whole.fragments(SCOPE)).containsExactly(new Fragment("ab", true));
    }

    @Test
    void aBareExpressionMayBeWrapped() {
        Expression wrapped = EXPRESSIONS.parse(" {{ inputs.n > 1 }}\n", STEPS);
        assertThat(wrapped.source()).isEqualTo("inputs.n > 1");
        assertThat(wrapped.test(SCOPE)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"a {{ x", "{{ 'x }}", "{{ {'a': 1 }}"})
    void anOpenPlaceholderIsRefused(String text) {
        assertThatThrownBy(() -> render(text))
                .isInstanceOf(ExpressionException.class)
                .hasMessageContaining("not closed");
    }
}
