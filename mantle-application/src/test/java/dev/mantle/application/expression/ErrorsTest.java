package dev.mantle.application.expression;

import static dev.mantle.application.expression.SampleScope.EXPRESSIONS;
import static dev.mantle.application.expression.SampleScope.STEPS;
import static dev.mantle.application.expression.SampleScope.evaluate;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mantle.domain.expression.ExpressionException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ErrorsTest {
    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '~', textBlock = """
            1 + => it ends too soon
            steps.a-b.output 12 => at "12"
            parseInteger('1') + tolower('A') => unknown function "parseInteger"
            'A'.tolower() => unknown function "tolower"; did you mean "toLower"?
            math.ciel(1.5) => did you mean "math.ceil"?
            [1].fliter(x, x) => did you mean "filter"?
            [1].map(1) => map() is written like items.map(x, …)
            parseInt() => wrong number of arguments
            default(1) => needs a value and a fallback
            obj('a') => odd number of arguments
            Thing{a: 1} => no message types
            {{ 1 }} == {{ 1 }} => must be one expression
            len([]) => did you mean "size"?
            'a' | upper => there are no filters
            'a|b' = 1 => compare with ==
            true and false => are written &&
            inputs.x ?? 1 => default(value, fallback)
            ‘a’ => straight quotes
            1\u00a0+ 1 => no-break space
            {{ }} => is empty
            """)
    void refusesAtParse(String source, String message) {
        assertThatThrownBy(() -> EXPRESSIONS.parse(source, STEPS))
                .isInstanceOf(ExpressionException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '~', textBlock = """
            steps.fetch.output.stauts == 200 => no key "stauts" in steps.fetch.output (it has body, headers, status)
            steps.fetch.output.headers.content-type => a key with a hyphen is written ['content-type']
            inputs.mixed[2].j => no key "j" in inputs.mixed[2] (it has k)
            inputs.mixed[3] => no item 3 in inputs.mixed (it has 3)
            inputs.none.x => no key "x" in inputs.none (it is null)
            env.TOKN => no key "TOKN" in env (it has CONFIG, TOKEN)
            trigger.type => no variable "trigger" here
            'a' + 1 => the operator + cannot take a string and an integer
            '5' > 3 => convert one with toString(), parseInt() or parseFloat()
            inputs.mixed.length => size() gives its length
            env.HOME => only the MANTLE_ENV_ variables
            inputs.mixed.sum() => the list holds null
            [9223372036854775807, 1].sum() => overflows
            inputs.n && true => must be true or false, but is an integer
            inputs.n.map(x, x) => only a list or a map
            [1, 0].map(x, 1 / x) => by zero
            9223372036854775807 + 1 => overflow
            1.0 / 0 => not a number that JSON can hold
            parseInt(' 42') => needs a whole number, but got " 42"
            parseInt('3.14') => needs a whole number
            parseInt('9223372036854775808') => fits 64 bits
            parseFloat('1f') => needs a number
            parseFloat('NaN') => needs a number
            obj(1, 2) => must be a string
            {'a': 1, 'a': 2} => same key twice
            jsonDecode('{} {}') => more text follows
            jsonDecode('1}') => invalid JSON
            parseTimestamp('2026-02-30') => needs a time such as
            formatTimestamp(now(), '15', 'Mars/Base') => needs a zone
            'a'.matches('(') => not valid RE2
            'a'.matches('((a{1000}){1000}){1000}') => too large
            """)
    void failsWithTheCauseAndTheExpression(String source, String message) {
        assertThatThrownBy(() -> evaluate(source))
                .isInstanceOf(ExpressionException.class)
                .hasMessageContainingAll(message, source)
                .hasMessageNotContaining("java.");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "parseInt(env.TOKEN)",
                "int(env.TOKEN.toUpper())",
                "inputs[env.TOKEN]",
                "jsonDecode(env.TOKEN)",
                "jsonDecode(env.CONFIG).x",
                "timestamp(env['TOKEN'])",
                "''.matches(env.TOKEN + '(')",
                "env.map(k, double(env[k]))"
            })
    void neverShowsAValueOfEnv(String source) {
        assertThatThrownBy(() -> evaluate(source))
                .isInstanceOf(ExpressionException.class)
                .hasNoCause()
                .message()
                .doesNotContainIgnoringCase("hunter2");
    }
}
