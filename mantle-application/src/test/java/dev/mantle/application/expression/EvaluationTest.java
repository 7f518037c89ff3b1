package dev.mantle.application.expression;

import static dev.mantle.application.expression.SampleScope.JSON;
import static dev.mantle.application.expression.SampleScope.evaluate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EvaluationTest {
    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '~', textBlock = """
            inputs.n * 2 + 1 => 7
            7 / 2 => 3
            [inputs.n * inputs.half, 1.5 + 1, 1 - 0.5, 7 / 2.0, 7.5 % 2] => [1.5,2.5,0.5,3.5,1.5]
            [1 == 1.0, 1 < 1.5, 2.5 >= 2, 1u == 1, 'a' < 'b', 1 == '1', 1.0 in [1]] => [true,true,true,true,true,false,true]
            [9007199254740993 == 9007199254740992, -inputs.n] => [false,-3]
            [inputs.none == null, inputs.mixed == [1.0, null, {'k': null}], null in inputs.mixed] => [true,true,true]
            [has(inputs.none), has(inputs.gone), 'none' in inputs, has(inputs.none.x)] => [true,false,true,false]
            {'z': 1, 'a': [null], 2: true} => {"z":1,"a":[null],"2":true}
            {1: 'a'}[1.0] + 'b' => "ab"
            [inputs.gone || true, false && inputs.gone, inputs.gone && false] => [true,false,false]
            inputs.n > 2 ? 'big' : inputs.gone => "big"
            [b'hi', 18446744073709551615u, 1u, type(1), duration('1m30.5s')] => ["aGk=","18446744073709551615",1,"int","90.5s"]
            [type('') == string, type(inputs) == map, type(now()) == google.protobuf.Timestamp] => [true,true,true]
            [now() - execution.started_at, now() + duration('1h'), now().getFullYear()] => ["90s","2026-03-04T20:05:06.120Z",2026]
            [int('4'), int(2.9), double(1), string(2e7), string(1), bool('true'), string(b'a')] => [4,2,1.0,"20000000","1",true,"a"]
            """)
    void operatorsAndTypesFollowCelAndTheNumberRules(String source, String json) {
        assertThat(JSON.write(evaluate(source))).isEqualTo(json);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '~', textBlock = """
            [1, 2, 3].filter(x, x > 1).map(x, x * 2) => [4,6]
            [1, 2].map(x, [10, 20].map(y, x + y)) => [[11,21],[12,22]]
            [[1], [2]].map(x, x.map(x, x + 1) + x) => [[2,1],[3,2]]
            [[].sum(), sum([1, 2]), [0.1, 0.2, 1].sum()] => [0,3,1.3]
            [duration('7d'), duration('-1.5d30m'), duration(duration('1s'))] => ["604800s","-131400s","1s"]
            [1, 2, 3].map(x, x > 1, x) => [2,3]
            cel.bind(n, inputs.n + 1, cel.bind(unused, inputs.gone, n * n)) => 16
            cel.bind(l, [1], [l + [2], l]) => [[1,2],[1]]
            [[5, 7].all(i, v, v == 5 + 2 * i), inputs.exists(k, v, k == 'none' && v == null)] => [true,true]
            inputs.mixed.transformList(i, v, v == null, i) => [1]
            {'z': 1, 'a': 2}.transformMap(k, v, v * 10) => {"z":10,"a":20}
            [{'id': 'x'}, {'id': 'y'}].transformMapEntry(i, row, {row.id: i}) => {"x":0,"y":1}
            [{'n': 4}].transformList(i, fetch, steps.a.output.n-fetch.n) => [1]
            [1].map(inputs, .inputs.n + inputs) => [4]
            '%s and %s'.format([type('x'), [type(1)]]) => "string and [int]"
            {'b': 1, 'a': 2}.map(k, k) => ["b","a"]
            [[0, 1].exists(x, 1 / x == 1), [0, 1].all(x, 1 / x == 2), [1, 2].exists_one(x, x > 1)] => [true,false,true]
            [size('a😀'), inputs.mixed.size(), size({})] => [2,3,0]
            ['abc'.contains('b'), 'abc'.startsWith('a'), 'abc'.endsWith('a'), 'abc'.matches('b.$')] => [true,true,false,true]
            ['abc'.substring(1), 'abc'.indexOf('c'), 'abc'.charAt(0), 'abc'.reverse(), ['a', 'b'].join('-')] => ["bc",2,"a","cba","a-b"]
            ['%s has %d'.format(['a', 2]), '%s'.format([inputs.mixed[1]]), strings.quote('a')] => ["a has 2","null","\\"a\\""]
            [math.greatest(1, 2.5), math.least([3, 2]), math.ceil(1.2), math.abs(-2), math.round(2.5)] => [2.5,2,2.0,2,3.0]
            [math.round(inputs.n), math.floor(inputs.n)] => [3,3]
            [[2, 1].sort(), [1, 1].distinct(), lists.range(2), inputs.mixed.slice(1, 3)] => [[1,2],[1],[0,1],[null,{"k":null}]]
            [inputs.mixed.reverse(), inputs.mixed.distinct()] => [[{"k":null},null,1],[1,null,{"k":null}]]
            [{'n': 2}, {'n': 1}].sortBy(x, x.n) => [{"n":1},{"n":2}]
            [base64.encode(b'hi'), string(base64.decode('aGk=')), base64.encode('hi')] => ["aGk=","hi","aGk="]
            [inputs.?gone.deeper.orValue(1), inputs[?'n'].value(), inputs.?gone, [][?0].hasValue()] => [1,3,null,false]
            [{'a': 5}.?a.b.orValue('none'), 47.5 % 5.5] => ["none",3.5]
            [inputs.?n.optMap(n, n + 1), inputs.?gone.or(optional.of(2)), optional.ofNonZeroValue('')] => [4,2,null]
            [[?inputs.?gone, ?inputs.?n], {?'a': inputs.?gone}, [1, 2].last(), [].first()] => [[3],{},2,null]
            """)
    void hasCelsMacrosAndExtensions(String source, String json) {
        assertThat(JSON.write(evaluate(source))).isEqualTo(json);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '~', textBlock = """
            ['ÉI'.toLower(), 'éi'.toUpper(), '\\u00a0\\u2003 a\\n'.trim()] => ["éi","ÉI","a"]
            ['a.a'.replace('.', '$1'), 'ab'.replace('', 'X'), '😀'.replace('', '-'), 'aaa'.replace('a', 'b', 2)] => ["a$1a","XaXbX","-😀-","bba"]
            ['a,,b,'.split(','), ''.split(','), 'a😀'.split(''), 'a.b.c'.split('.', 2)] => [["a","","b",""],[""],["a","😀"],["a","b.c"]]
            [parseInt('-42'), parseInt('007'), parseFloat('3.14'), parseFloat('1e3')] => [-42,7,3.14,1000.0]
            [toString(1e7), toString(null), toString([1, 'a']), toString(now())] => ["10000000","","[1,\\"a\\"]","2026-03-04T19:05:06.120Z"]
            [obj(), obj('z', 1, 'a', null, 'c', 3, 'd', 4, 'e', 5, 'f', 6)] => [{},{"z":1,"a":null,"c":3,"d":4,"e":5,"f":6}]
            [default(inputs.gone.x, 1), default(inputs.none, 2), default(parseInt('x'), 3), default(inputs.?gone, 4)] => [1,2,3,4]
            [default(false, 1), default(0, 1), default('', inputs.gone)] => [false,0,""]
            flatten([[1, [2]], 3, [], inputs.mixed]) => [1,[2],3,1,null,{"k":null}]
            jsonEncode({'b': inputs.mixed, 'a': 2e7}) => "{\\"b\\":[1,null,{\\"k\\":null}],\\"a\\":20000000.0}"
            [jsonDecode('[1, 1.5, 99999999999999999999]'), jsonDecode('null')] => [[1,1.5,"99999999999999999999"],null]
            urlEncode('a b&c/é*+') => "a%20b%26c%2F%C3%A9%2A%2B"
            sha256('abc') => "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
            """)
    void hasMantlesFunctions(String source, String json) {
        assertThat(JSON.write(evaluate(source))).isEqualTo(json);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            2026-03-24T19:00:00Z => 2026-03-24T19:00:00Z
            2026-03-24t19:00:00.1234567891234-05:30 => 2026-03-25T00:30:00.123456789Z
            2026-03-24T19:00:00 => 2026-03-24T19:00:00Z
            2026-03-24 19:00:00 => 2026-03-24T19:00:00Z
            2026-03-24 => 2026-03-24T00:00:00Z
            03/04/2026 => 2026-03-04T00:00:00Z
            Mar 24, 2026 => 2026-03-24T00:00:00Z
            """)
    void readsTimestamps(String text, String instant) {
        assertThat(evaluate("parseTimestamp('" + text + "')")).isEqualTo(instant);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            2006-01-02T15:04:05Z07:00 => UTC => 2026-03-04T19:05:06Z
            2006-01-02T15:04:05Z07:00 => Asia/Kolkata => 2026-03-05T00:35:06+05:30
            Monday, January 2, 2006 3:04 PM MST => America/New_York => Wednesday, March 4, 2026 2:05 PM EST
            Mon Jan _2 06 03:4:5pm -0700 -07 => Asia/Kolkata => Thu Mar  5 26 12:35:6am +0530 +05
            05.000 05.999999 05,0 002 -07:00 MST => UTC => 06.120 06.12 06,1 063 +00:00 UTC
            20060102_150405 of the Month, $ => UTC => 20260304_190506 of the Month, $
            2006.01.02 => UTC => 2026.03.04
            """)
    void formatsTimestampsByGoLayouts(String layout, String zone, String text) {
        assertThat(evaluate("formatTimestamp(now(), '" + layout + "', '" + zone + "')"))
                .isEqualTo(text);
    }

    @Test
    void writesTheSignOfAYearBeforeItsZeros() {
        assertThat(evaluate("formatTimestamp('0000-01-01', '2006 06', '-01:00')"))
                .isEqualTo("-0001 00");
    }

    @Test
    void formatsATimestampThatHasBecomeTextInUtc() {
        assertThat(evaluate("formatTimestamp('2026-03-24T23:30:00-02:00', 'Jan 2 15:04')"))
                .isEqualTo("Mar 25 01:30");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '~', textBlock = """
        {1: 'int', '1': 'text'} => two keys that are the same as text
        jsonEncode([{true: 1, 'true': 2}]) => two keys that are the same as text
        {0: 'a', 0u: 'b'}.size() => the same key twice
        ['a', 'a'].transformMapEntry(i, v, {v: i}) => the same key twice
        """)
    void noEntryOfAMapIsLost(String source, String message) {
        assertThatThrownBy(() -> evaluate(source)).hasMessageContaining(message);
    }
}
