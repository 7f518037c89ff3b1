package dev.mantle.application.format.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JacksonJsonTest {
    private final Json json = new JacksonJson();

    @Test
    void textWrittenInPartsIsTheSameTextAndNoPartSplitsACharacter() {
        Map<String, Object> value =
                Values.ordered("even", "😀".repeat(50_000), "odd!", "x😀".repeat(50_000), "half", "\ud83d");
        List<String> parts = new ArrayList<>();

        json.writeInParts(value, true, parts::add);

        assertThat(parts).hasSizeGreaterThan(3);
        assertThat(String.join("", parts).equals(json.writePretty(value))).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"id\":12345678901234567,\"n\":20000000}",
                "[1,1.0,10000000.0,0.00000025,-0.0,1.0E300]",
                "{\"z\":null,\"a\":[true,\"a/b é😀\"]}",
                "[200000000000000000000000.0,282879384806159000.0,1.0E-300]",
                "-9223372036854775808",
                "\"\\u0000\\ud800\""
            })
    void writesWhatItRead(String text) {
        assertThat(json.write(json.read(text))).isEqualTo(text);
    }

    @Test
    void numbersThatDoNotFitBecomeText() {
        String huge = "9".repeat(100_000);
        assertThat(json.read("[9223372036854775808,1e999," + huge + "]"))
                .isEqualTo(List.of("9223372036854775808", "1e999", huge));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1.123456789012345678",
                "-0.123456789012345678901234567890",
                "12345678901234567890.5",
                "1.123456789012345678e5",
                "9007199254740993.0",
                "999999999999999.99",
                "1e-400",
                "1.2345e-323",
                "1e-99999999999"
            })
    void aDecimalThatADoubleWouldChangeKeepsItsDigitsAsText(String text) {
        assertThat(json.read(text)).isEqualTo(text);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0.10000000000000001",
                "0.30000000000000004",
                "0.30000000000000007",
                "-122.41941550000001",
                "1.7976931348623157e308",
                "4.9e-324",
                "5e-324",
                "2.50000000000000000000000",
                "0.000000000000000000000000001",
                "0e-999",
                "9007199254740992.0",
                "123456789012345.67"
            })
    void anOrdinaryDoubleStaysANumberHoweverItIsPrinted(String text) {
        assertThat(json.read(text)).isEqualTo(Double.parseDouble(text));
    }

    @Property(seed = "1", tries = 2000)
    void aDoubleOfAnyOrdinarySizeIsReadBack(@ForAll long bits, @ForAll @IntRange(min = -5, max = 20) int exponent) {
        double real = new SplittableRandom(bits).nextDouble() * Math.pow(10, exponent);
        String seventeenDigits = String.format(Locale.ROOT, "%.16e", new BigDecimal(real));

        assertThat(json.read(json.write(real))).isEqualTo(real);
        assertThat(json.read(seventeenDigits)).isEqualTo(real);
    }

    @Test
    void readsLongNamesAndAByteOrderMark() {
        Map<String, String> value = Map.of("k".repeat(100_000), "v");
        assertThat(json.read("\uFEFF" + json.write(value))).isEqualTo(value);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " ", "{} {}", "1}", "[1,", "{\"a\":1]", "NaN", "{a:1}", "007", "/* */ 1"})
    void refusesWhatIsNotExactlyOneValue(String text) {
        assertThatThrownBy(() -> json.read(text))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageStartingWith("invalid JSON")
                .hasMessageNotContainingAny("Feature", "Source");
    }

    @Test
    void storedDataMayWrapTheDeepestValue() {
        String deepest = "[".repeat(512) + "]".repeat(512);
        String wrapped = "{\"a\":" + deepest + "}";
        assertThat(json.write(json.read(deepest))).isEqualTo(deepest);
        assertThat(json.write(json.readStored(wrapped))).isEqualTo(wrapped);
        assertThatThrownBy(() -> json.read(wrapped)).hasMessageContaining("limit of 512 levels");
    }

    @Test
    void indentsForPeople() {
        assertThat(json.writePretty(json.read("{\"a\":[1],\"b\":{},\"c\":[]}")))
                .isEqualTo("{\n  \"a\": [\n    1\n  ],\n  \"b\": {},\n  \"c\": []\n}");
    }

    @Property(seed = "1", tries = 500)
    void anyTextAndNumberSurviveUtf8(@ForAll List<Short> units, @ForAll long bits) {
        StringBuilder text = new StringBuilder();
        units.forEach(unit -> text.append((char) unit.shortValue()));
        double real = Double.longBitsToDouble(bits);
        Object value = Map.of(text.toString(), List.of(text.toString(), bits, Double.isFinite(real) ? real : 0.0));
        byte[] stored = json.write(value).getBytes(StandardCharsets.UTF_8);
        assertThat(json.read(new String(stored, StandardCharsets.UTF_8))).isEqualTo(value);
    }

    @Test
    void aHugeDoubleBecomesTextInItsFewestDigits() {
        assertThat(Values.text(json.read("2e23"), json)).isEqualTo("200000000000000000000000");
    }
}
