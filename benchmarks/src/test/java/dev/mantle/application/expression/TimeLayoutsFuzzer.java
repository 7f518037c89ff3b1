package dev.mantle.application.expression;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.api.FuzzedDataProvider;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import java.util.regex.Pattern;

public final class TimeLayoutsFuzzer {
    private static final Instant FIRST = Instant.parse("0000-01-01T00:00:00Z");
    private static final Instant LAST = Instant.parse("9999-12-31T23:59:59Z");
    private static final List<String> ZONES = List.copyOf(new TreeSet<>(ZoneId.getAvailableZoneIds()));

    /** Each element, and the JDK's pattern for the same. */
    private static final List<String> ELEMENTS = List.of(
            "2006=uuuu",
            "06=uu",
            "January=MMMM",
            "Jan=MMM",
            "01=MM",
            "1=M",
            "02=dd",
            "2=d",
            "_2=ppd",
            "002=DDD",
            "__2=pppD",
            "Monday=EEEE",
            "Mon=EEE",
            "15=HH",
            "03=hh",
            "3=h",
            "PM=a",
            "04=mm",
            "4=m",
            "05=ss",
            "5=s",
            ".000=.SSS",
            ",000000=,SSSSSS",
            "-07:00=xxx",
            "-0700=xx",
            "Z07:00=XXX",
            "Z0700=XX");

    private TimeLayoutsFuzzer() {}

    public static void fuzzerTestOneInput(FuzzedDataProvider data) {
        long second = data.consumeBoolean()
                ? data.consumeLong(FIRST.getEpochSecond(), LAST.getEpochSecond())
                : data.pickValue(List.of(FIRST, LAST)).getEpochSecond();
        Instant instant = Instant.ofEpochSecond(second, data.consumeInt(0, 999_999_999));
        ZonedDateTime offset = instant.atZone(ZoneOffset.ofTotalSeconds(60 * data.consumeInt(-1080, 1080)));
        switch (data.consumeInt(0, 3)) {
            case 0 ->
                anyLayoutGivesText(instant.atZone(ZoneId.of(data.pickValue(ZONES))), data.consumeRemainingAsString());
            case 1 -> elementsAgreeWithTheJdk(offset, data);
            case 2 -> whatIsWrittenIsReadBack(offset);
            default ->
                TimestampParser.parse(data.consumeRemainingAsString())
                        .ifPresent(read -> whatIsWrittenIsReadBack(read.atZone(ZoneOffset.UTC)));
        }
    }

    private static void anyLayoutGivesText(ZonedDateTime time, String layout) {
        String written = GoTimeLayout.format(time, layout);
        assertThat(written).hasSizeLessThanOrEqualTo(4 * layout.length());
        if (!Pattern.compile("\\d|Jan|Mon|MST|PM|pm").matcher(layout).find()) {
            assertThat(written).isEqualTo(layout);
        }
    }

    private static void elementsAgreeWithTheJdk(ZonedDateTime time, FuzzedDataProvider data) {
        StringBuilder layout = new StringBuilder();
        StringBuilder expected = new StringBuilder();
        for (int count = data.consumeInt(1, 8); count > 0; count--) {
            String[] element = data.pickValue(ELEMENTS).split("=", 2);
            String between = data.pickValue(List.of(" ", "/", "T", "$", "\\", "年"));
            layout.append(element[0]).append(between);
            String written = DateTimeFormatter.ofPattern(element[1], Locale.US).format(time);
            // Go writes no plus before a year, and has no short form of one before the year 0.
            expected.append(element[1].equals("uu") && time.getYear() < 0 ? "00" : written.replace("+10000", "10000"))
                    .append(between);
        }
        assertThat(GoTimeLayout.format(time, layout.toString()))
                .as("%s as %s", time, layout)
                .isEqualTo(expected.toString());
    }

    private static void whatIsWrittenIsReadBack(ZonedDateTime time) {
        if (time.getYear() >= 0 && time.getYear() <= 9999) {
            assertThat(TimestampParser.parse(GoTimeLayout.format(time, "2006-01-02T15:04:05.999999999Z07:00")))
                    .contains(time.toInstant());
        }
    }
}
