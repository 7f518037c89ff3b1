package dev.mantle.domain.value;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.api.FuzzedDataProvider;
import dev.mantle.domain.InvalidInputException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.TreeMap;

public final class DurationsFuzzer {
    private static final Map<String, ChronoUnit> UNITS = new TreeMap<>(Map.of(
            "ms",
            ChronoUnit.MILLIS,
            "s",
            ChronoUnit.SECONDS,
            "m",
            ChronoUnit.MINUTES,
            "h",
            ChronoUnit.HOURS,
            "d",
            ChronoUnit.DAYS));

    private DurationsFuzzer() {}

    public static void fuzzerTestOneInput(FuzzedDataProvider data) {
        if (data.consumeBoolean()) {
            anyTextIsRefusedOrSurvivesWriting(data.consumeRemainingAsString());
        } else {
            partsAddUp(data);
        }
    }

    private static void anyTextIsRefusedOrSurvivesWriting(String text) {
        Duration read;
        try {
            read = Durations.parse(text);
        } catch (InvalidInputException refused) {
            assertThat(refused.getMessage()).hasSizeLessThan(400);
            return;
        }
        assertThat(read).isPositive();
        if (read.toMillis() > 0) {
            assertThat(Durations.parse(Durations.format(read))).isEqualTo(read.truncatedTo(ChronoUnit.MILLIS));
        }
    }

    private static void partsAddUp(FuzzedDataProvider data) {
        StringBuilder text = new StringBuilder();
        Duration sum = Duration.ZERO;
        for (int parts = data.consumeInt(1, 5); parts > 0; parts--) {
            String unit = data.pickValue(UNITS.keySet());
            int thousandths = data.consumeInt(1, 7_000_000);
            text.append(BigDecimal.valueOf(thousandths, 3).stripTrailingZeros().toPlainString())
                    .append(unit);
            sum = sum.plus(UNITS.get(unit).getDuration().dividedBy(1_000).multipliedBy(thousandths));
        }
        assertThat(Durations.parse(text.toString())).as("%s", text).isEqualTo(sum);
    }
}
