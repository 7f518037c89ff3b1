package dev.mantle.application.expression;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the ways in which a time is commonly written. One without an offset is in UTC. */
final class TimestampParser {
    private static final Pattern RFC_3339 = Pattern.compile(
            "(\\d{4}-\\d\\d-\\d\\d)[Tt ](\\d\\d:\\d\\d:\\d\\d)(?:(\\.\\d{1,9})\\d*+)?(?:[Zz]|([+-])([01]\\d|2[0-3]):([0-5]\\d))?");
    private static final List<DateTimeFormatter> DATES = Stream.of(
                    "uuuu-MM-dd", "M/d/uuuu", "MMM d, uuuu", "MMMM d, uuuu")
            .map(pattern -> new DateTimeFormatterBuilder()
                    .parseCaseInsensitive()
                    .appendPattern(pattern)
                    .toFormatter(Locale.US)
                    .withResolverStyle(ResolverStyle.STRICT))
            .toList();

    private TimestampParser() {}

    static Optional<Instant> parse(String text) {
        Matcher parts = RFC_3339.matcher(text);
        if (parts.matches()) {
            return attempt(() -> instantOf(parts));
        }
        return DATES.stream()
                .flatMap(format -> attempt(() -> LocalDate.parse(text, format)).stream())
                .filter(date -> date.getYear() >= 0 && date.getYear() <= 9999)
                .findFirst()
                .map(date -> date.atStartOfDay().toInstant(ZoneOffset.UTC));
    }

    private static Instant instantOf(Matcher parts) {
        Instant local = LocalDateTime.parse(
                        parts.group(1) + "T" + parts.group(2) + requireNonNullElse(parts.group(3), ""))
                .toInstant(ZoneOffset.UTC);
        if (parts.group(4) == null) {
            return local;
        }
        Duration offset = Duration.ofHours(Long.parseLong(parts.group(5))).plusMinutes(Long.parseLong(parts.group(6)));
        return parts.group(4).equals("+") ? local.minus(offset) : local.plus(offset);
    }

    private static <T> Optional<T> attempt(Supplier<T> reading) {
        try {
            return Optional.of(reading.get());
        } catch (DateTimeException notThisForm) {
            return Optional.empty();
        }
    }
}
