package dev.mantle.application.expression;

import static dev.mantle.application.expression.SampleScope.EXPRESSIONS;
import static dev.mantle.application.expression.SampleScope.evaluate;
import static dev.mantle.application.expression.SampleScope.scopeOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mantle.domain.expression.Expression;
import dev.mantle.domain.expression.ExpressionException;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CostTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "default([lists.range(9000)].all(l, l.all(a, l.all(b, true))), 0)",
                "lists.range(2000000000)",
                "cel.bind(l, lists.range(9000), l.transformMap(i, v, l.transformMap(j, w, 0)))",
                "[lists.range(9000).map(i, 'xx').join()].map(s, s.replace('', s))",
                "[lists.range(9000).map(i, 'xx')].map(l, l.join(l.join()))",
                "[lists.range(9000)].map(l, l.map(a, l))",
            })
    void stopsRunawayWork(String source) {
        assertThatThrownBy(() -> evaluate(source)).hasMessageContaining("over the cost limit");
    }

    @Test
    void stopsTextThatKeepsDoubling() {
        assertThatThrownBy(() -> evaluate("['x']" + ".map(s, s + s)".repeat(40)))
                .hasMessageContaining("over the cost limit");
    }

    @Test
    void hasRoomForTheLargestOutputs() {
        assertThat(evaluate("lists.range(100000).map(i, {'n': i}).filter(m, m.n % 2 == 0).size()"))
                .isEqualTo(50_000L);
        assertThat(evaluate("lists.range(100000).transformMapEntry(i, v, {string(v): i}).size()"))
                .isEqualTo(100_000L);
        assertThat(EXPRESSIONS
                        .parse("size(jsonEncode([x.toUpper()]))", Set.of())
                        .evaluate(scopeOf("a".repeat(10 << 20))))
                .isEqualTo((10L << 20) + 4);
    }

    @Test
    void matchesDoesNotBacktrack() {
        assertThat(EXPRESSIONS.parse("x.matches('^(a+)+$')", Set.of()).evaluate(scopeOf("a".repeat(50_000) + "!")))
                .isEqualTo(false);
    }

    @Test
    void readingOneItemTouchesNoOther() {
        List<Integer> read = new ArrayList<>();
        List<Object> items = new AbstractList<>() {
            @Override
            public Object get(int index) {
                read.add(index);
                return Map.of("id", (long) index);
            }

            @Override
            public int size() {
                return 10_000;
            }
        };
        Expression expression = EXPRESSIONS.parse("x.items[7].id + size(x.items)", Set.of());
        assertThat(expression.evaluate(scopeOf(Map.of("items", items)))).isEqualTo(10_007L);
        assertThat(read).containsExactly(7);
    }

    @ParameterizedTest
    @ValueSource(strings = {"(", "[", "1 + ", "x.", "-(", "x ? 1 : ", "x[0].", "x.size()."})
    void refusesAnExpressionThatIsTooDeep(String piece) {
        assertThatThrownBy(() -> EXPRESSIONS.parse(piece.repeat(10_000) + "x", Set.of()))
                .isInstanceOf(ExpressionException.class);
    }
}
