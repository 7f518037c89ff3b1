package dev.mantle.application.expression;

import static dev.mantle.application.expression.SampleScope.EXPRESSIONS;
import static dev.mantle.application.expression.SampleScope.JSON;
import static dev.mantle.application.expression.SampleScope.STEPS;
import static dev.mantle.application.expression.SampleScope.evaluate;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StepNameQuoterTest {
    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '~', textBlock = """
            steps.a-b.output.n => 7
            steps.a.output.n-1 => 4
            steps.a-b.output.n-steps.a.output.n => 2
            steps.a.output.n-loop.index => 3
            [has(steps.a-b), has(steps.a-b.output), steps.?a-b.output.n, steps['a-b'].output.n] => [true,true,7,7]
            'steps.a-b' + "steps.in" + r'\\d' + '''it's steps.a-b''' => "steps.a-bsteps.in\\\\dit's steps.a-b"
            steps.each.output.results[0].fetch-data.output => 8
            steps.each.output.results.map(r, [r.inner-2.output, has(r.fetch-data)]) => [[9,true]]
            [{'status': 1}].map(r, inputs.n-r.status) => [2]
            steps.child.output.steps.other-step.output => 10
            [steps.in.output, steps.if.output, steps.loop.output, steps.true.output, steps.package.output] => [1,2,3,4,5]
            """)
    void aStepsNameIsOneNameAndOtherHyphensSubtract(String source, String json) {
        assertThat(JSON.write(evaluate(source))).isEqualTo(json);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '~', textBlock = """
            steps['a'].output.items[0].id => steps/a/output/items
            steps.fetch-dat.output => steps/fetch-dat/output
            has(steps.a.error) && steps.?a-b[?'output'].hasValue() => steps/a/error steps/a-b/output
            steps[inputs.name].output => steps inputs/name
            inputs.list.map(steps, steps.x + other) => inputs/list other
            [1].map(x, x) + [x] => x
            type(inputs.n) == int && math.abs(1) == optional.of(1).value() => inputs/n
            default(env.A, 'steps.b') => env/A
            """)
    void tellsWhatAnExpressionReads(String source, String paths) {
        assertThat(EXPRESSIONS.parse(source, STEPS).references())
                .map(read -> Stream.concat(Stream.of(read.variable()), read.keys().stream())
                        .collect(Collectors.joining("/")))
                .containsExactlyInAnyOrder(paths.split(" "));
    }
}
