package dev.mantle.domain.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mantle.domain.InvalidInputException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class ValuesTest {
    private record Order(int id, List<Optional<String>> notes) {}

    @Test
    void javaObjectsBecomeValues() {
        assertThat(Values.of(new Order(7, List.of(Optional.of("a"), Optional.empty()))))
                .isEqualTo(Map.of("id", 7L, "notes", Arrays.asList("a", null)));
        assertThat(Values.of(Map.of(1, new float[] {0.1f}))).isEqualTo(Map.of("1", List.of(0.1)));
        assertThat(Values.of(List.of(
                        new byte[] {1, 2},
                        TimeUnit.DAYS,
                        OffsetDateTime.parse("2026-03-24T02:00+02:00"),
                        Path.of("a"))))
                .isEqualTo(List.of("AQI=", "DAYS", "2026-03-24T00:00:00Z", "a"));
    }

    @Test
    void aNumberKeepsItsDigitsAsTextIfItMust() {
        assertThat(Values.of(new BigInteger("-9223372036854775808"))).isEqualTo(Long.MIN_VALUE);
        assertThat(Values.of(new BigInteger("9223372036854775808"))).isEqualTo("9223372036854775808");
        assertThat(Values.of(new BigDecimal("19.90"))).isEqualTo(19.9);
        assertThat(Values.of(new BigDecimal("0.12345678901234567890123"))).isEqualTo("0.12345678901234567890123");
    }

    @Test
    void aValueIsACopyThatCannotBeChanged() {
        List<String> original = new ArrayList<>(List.of("a"));
        Map<String, Object> value = Values.mapOf(Map.of("list", original));
        original.clear();

        assertThat(value).isEqualTo(Map.of("list", List.of("a"))).isUnmodifiable();
    }

    @Test
    void whatJsonCannotHoldIsRefused() {
        List<Object> circular = new ArrayList<>();
        circular.add(circular);

        assertThatThrownBy(() -> Values.of(circular))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("512 levels");
        assertThatThrownBy(() -> Values.of(Double.NaN)).isInstanceOf(InvalidInputException.class);
        assertThatThrownBy(() -> Values.of(new Object())).hasMessageStartingWith("a java.lang.Object cannot be stored");
    }

    @Test
    void measuringStopsOncePastTheLimit() {
        assertThat(Values.size(Map.of("a", List.of(1L, "é")), 100)).isBetween(14L, 18L);
        assertThat(Values.size(Collections.nCopies(Integer.MAX_VALUE, "x"), 100))
                .isBetween(101L, 110L);
    }

    @Test
    void keysThatAreTheSameAsTextAreRefused() {
        assertThatThrownBy(() -> Values.of(List.of(Map.of(1, "int", "1", "text"))))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("two keys that are both \"1\"");
    }
}
