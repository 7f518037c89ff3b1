package dev.mantle.http.console.svg;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.value.Durations;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.stream.Stream;

/** How far the overview looks back, and in what slots. */
public enum ChartPeriod {
    HOUR("1h", 120, "HH:mm"),
    DAY("24h", 1_800, "HH:mm"),
    WEEK("7d", 14_400, "MMM d HH:mm"),
    MONTH("30d", 86_400, "MMM d");

    private final String age;
    private final long slotSeconds;
    private final String pattern;

    ChartPeriod(String age, long slotSeconds, String pattern) {
        this.age = age;
        this.slotSeconds = slotSeconds;
        this.pattern = pattern;
    }

    public static ChartPeriod parse(String text) {
        return Stream.of(values())
                .filter(period -> period.age.equals(text))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException("must be one of 1h, 24h, 7d and 30d"));
    }

    public String age() {
        return age;
    }

    public Duration slot() {
        return Duration.ofSeconds(slotSeconds);
    }

    /** On a slot's boundary, so that the last slot holds the present. */
    public Instant startBefore(Instant now) {
        return Instant.ofEpochSecond((now.getEpochSecond() / slotSeconds + 1 - slots()) * slotSeconds);
    }

    int slots() {
        return (int) Durations.parse(age).dividedBy(slot());
    }

    String label(Instant time) {
        return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).format(time.atOffset(ZoneOffset.UTC));
    }
}
