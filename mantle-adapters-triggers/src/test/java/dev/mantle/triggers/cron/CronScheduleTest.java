package dev.mantle.triggers.cron;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mantle.domain.InvalidInputException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CronScheduleTest {
    private static final ZoneId NEW_YORK = ZoneId.of("America/New_York");

    private static List<String> slots(String expression, ZoneId zone, String from, String to) {
        return CronSchedule.parse(expression, zone)
                .between(
                        OffsetDateTime.parse(from).toInstant(),
                        OffsetDateTime.parse(to).toInstant())
                .map(slot -> slot.atZone(zone).toOffsetDateTime().toString())
                .toList();
    }

    @Test
    void aTimeThatDaylightSavingSkipsFiresOnceRightAfterTheGap() {
        assertThat(slots("30 2 * * *", NEW_YORK, "2027-03-13T12:00-05:00", "2027-03-15T12:00-04:00"))
                .containsExactly("2027-03-14T03:00-04:00", "2027-03-15T02:30-04:00");
        assertThat(slots("0,30 2,3 * * *", NEW_YORK, "2027-03-14T00:00-05:00", "2027-03-14T12:00-04:00"))
                .containsExactly("2027-03-14T03:00-04:00", "2027-03-14T03:30-04:00");
    }

    @Test
    void aTimeThatDaylightSavingRepeatsFiresOnce() {
        assertThat(slots("30 1 * * *", NEW_YORK, "2027-11-06T12:00-04:00", "2027-11-08T12:00-05:00"))
                .containsExactly("2027-11-07T01:30-04:00", "2027-11-08T01:30-05:00");
    }

    @Test
    void aScheduleForEveryHourKeepsItsPaceThroughBoth() {
        assertThat(slots("30 * * * *", NEW_YORK, "2027-03-14T01:00-05:00", "2027-03-14T04:00-04:00"))
                .containsExactly("2027-03-14T01:30-05:00", "2027-03-14T03:30-04:00");
        assertThat(slots("0 * * * *", NEW_YORK, "2027-11-07T00:30-04:00", "2027-11-07T02:00-05:00"))
                .containsExactly("2027-11-07T01:00-04:00", "2027-11-07T01:00-05:00", "2027-11-07T02:00-05:00");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "@daily | 2027-01-02T00:00Z",
                "@WEEKLY | 2027-01-03T00:00Z",
                "0 9 * * 7 | 2027-01-03T09:00Z",
                "0 9 * feb mon-fri | 2027-02-01T09:00Z",
                "0 9 * * SUN-THU | 2027-01-03T09:00Z",
                "0 9 * * sun-sat | 2027-01-01T09:00Z",
                "0 9 * * SAT-SUN | 2027-01-02T09:00Z",
                "0 0 29 2 * | 2028-02-29T00:00Z",
                "0 0 15 * MON | 2027-01-04T00:00Z",
                "'  5   4 * * *' | 2027-01-01T04:05Z"
            })
    void namesNicknamesAndEitherDayFieldAreUnderstood(String expression, String first) {
        assertThat(CronSchedule.parse(expression, ZoneOffset.UTC).after(Instant.parse("2027-01-01T00:00:00Z")))
                .contains(OffsetDateTime.parse(first).toInstant());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "0 0 30 2 * | never fire",
                "0 0 31 4,6 * | never fire",
                "* * * * | five fields",
                "0 15 10 ? * 6#3 | 1 is Sunday in Quartz and Monday in Spring",
                "0 0 9 ? * 2-6 | write names",
                "0 12 * * ? * | drop the year",
                "0 0 * * mon#6 | from 1 to 5",
                "0 0 L-31 * * | at most 30",
                "0 0 0 29 2 ? 2027 | never fire",
                "0 0 0 ? * 0 * | from 1 to 7",
                "1,,2 * * * * | the minute",
                "@reboot | five fields",
                "61 * * * * | 61",
                "*/0 * * * * | invalid cron",
                "a * * * * | invalid cron"
            })
    void aWrongExpressionIsRefused(String expression, String reason) {
        assertThatThrownBy(() -> CronSchedule.parse(expression, ZoneOffset.UTC))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(reason);
    }

    /** 1 January 2027 is a Friday. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        0 9 * * mon-sun/2     | 01-01T09:00 01-03T09:00 01-04T09:00 01-06T09:00
        */60 * * * *          | 01-01T01:00 01-01T02:00
        0 */24 */31 * *       | 02-01T00:00 03-01T00:00
        0 22-1 * * *          | 01-01T01:00 01-01T22:00 01-01T23:00 01-02T00:00
        0 9 * * saturday-mon  | 01-02T09:00 01-03T09:00 01-04T09:00 01-09T09:00
        0 9 */1 * 1           | 01-04T09:00 01-11T09:00
        0 9 * * 7/3           | 01-02T09:00 01-03T09:00 01-06T09:00
        0 9 * * sun-sun       | 01-03T09:00 01-10T09:00
        0 9 * * sun-sun/2     | 01-02T09:00 01-03T09:00 01-05T09:00 01-07T09:00
        0 9 * * 0-sun         | 01-01T09:00 01-02T09:00 01-03T09:00
        0 9 * * 0-sun/2       | 01-03T09:00 01-10T09:00
        ３０ ９ * * *         | 01-01T09:30 01-02T09:30
        0 9 ? * 1             | 01-04T09:00 01-11T09:00
        0 0 L * *             | 01-31T00:00 02-28T00:00
        0 0 15,L * ?          | 01-15T00:00 01-31T00:00 02-15T00:00
        0 0 L-2 * *           | 01-29T00:00 02-26T00:00
        0 0 LW * *            | 01-29T00:00 02-26T00:00 03-31T00:00
        0 0 1W 5,8 *          | 05-03T00:00 08-02T00:00
        0 0 15W 5,6,8 *       | 05-14T00:00 06-15T00:00 08-16T00:00
        0 0 31W * *           | 01-29T00:00 03-31T00:00 05-31T00:00
        0 0 * * 5L            | 01-29T00:00 02-26T00:00
        0 0 * * mon#1,fri#5   | 01-04T00:00 01-29T00:00 02-01T00:00 03-01T00:00
        */20 * * * * *        | 01-01T00:00:20 01-01T00:00:40 01-01T00:01
        0 0/30 8-9 * * ?      | 01-01T08:00 01-01T08:30 01-01T09:00
        0 0 9 * * 1-5         | 01-01T09:00 01-04T09:00
        0 0 9 * * */3         | 01-03T09:00 01-04T09:00 01-07T09:00
        0 0 9 ? * 0           | 01-03T09:00
        0 0 9 13 * FRI        | 08-13T09:00
        0 15 10 ? * MON-FRI   | 01-01T10:15 01-04T10:15
        0 15 10 ? * FRI#3     | 01-15T10:15 02-19T10:15
        0 15 10 ? * L         | 01-02T10:15 01-09T10:15
        0 15 10 ? * 6L 2027   | 01-29T10:15 02-26T10:15
        0 15 10 ? * 2-6 *     | 01-01T10:15 01-04T10:15
        """)
    void crontabSpringAndQuartzKeepTheirMeanings(String expression, String first) {
        List<String> expected =
                Stream.of(first.split(" ")).map(time -> "2027-" + time + "Z").toList();

        assertThat(slots(expression, ZoneOffset.UTC, "2027-01-01T00:00Z", expected.get(expected.size() - 1)))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"*/59 */23 */31 */12 */6, true", "*/60 * * * *, false", "0 9 * * */7, false", "0 9 * * 0-6/7, false"})
    void onlyAStepThatRelease1ReadsIsPlain(String expression, boolean plain) {
        assertThat(CronExpression.isPlain(expression)).isEqualTo(plain);
    }

    @Test
    void aScheduleEndsWithItsYears() {
        assertThat(slots("0 0 0 1 1 ? 2028,2100", NEW_YORK, "2027-01-01T00:00Z", "2300-01-01T00:00Z"))
                .containsExactly("2028-01-01T00:00-05:00", "2100-01-01T00:00-05:00");
    }

    @Property(tries = 300, seed = "7")
    void theNextSlotIsTheFirstMinuteThatMatches(@ForAll long seed) {
        Random random = new Random(seed);
        List<RandomField> fields = List.of(
                field(random, 0, 59),
                field(random, 0, 23),
                field(random, 1, 28),
                field(random, 1, 12),
                field(random, 0, 7));
        String expression = fields.stream().map(RandomField::text).collect(Collectors.joining(" "));
        LocalDateTime from = LocalDateTime.of(2027, 1, 1, 0, 0).plusSeconds(random.nextInt(40_000_000));

        LocalDateTime expected = from.truncatedTo(ChronoUnit.MINUTES).plusMinutes(1);
        while (!(isDay(fields, expected)
                && fields.get(0).values().contains(expected.getMinute())
                && fields.get(1).values().contains(expected.getHour()))) {
            expected = isDay(fields, expected)
                    ? expected.plusMinutes(1)
                    : expected.toLocalDate().plusDays(1).atStartOfDay();
        }

        assertThat(CronSchedule.parse(expression, ZoneOffset.UTC).after(from.toInstant(ZoneOffset.UTC)))
                .as("%s after %s", expression, from)
                .contains(expected.toInstant(ZoneOffset.UTC));
    }

    private static boolean isDay(List<RandomField> fields, LocalDateTime time) {
        int weekday = time.getDayOfWeek().getValue();
        boolean ofMonth = fields.get(2).values().contains(time.getDayOfMonth());
        boolean ofWeek = fields.get(4).values().contains(weekday)
                || fields.get(4).values().contains(weekday % 7);
        boolean day = fields.get(2).text().equals("*")
                ? ofWeek
                : fields.get(4).text().equals("*") ? ofMonth : ofMonth || ofWeek;
        return day && fields.get(3).values().contains(time.getMonthValue());
    }

    private static RandomField field(Random random, int least, int most) {
        int low = least + random.nextInt(most - least);
        int high = low + 1 + random.nextInt(most - low);
        int step = 2 + random.nextInt(3);
        return switch (random.nextInt(7)) {
            case 0 -> new RandomField("" + high, Set.of(high));
            case 1 -> new RandomField(low + "," + high, Set.of(low, high));
            case 2 -> new RandomField(low + "-" + high, every(low, high, 1));
            case 3 -> new RandomField(low + "-" + high + "/" + step, every(low, high, step));
            case 4 -> new RandomField("*/" + step, every(least, most == 28 ? 31 : most, step));
            default -> new RandomField("*", every(0, 60, 1));
        };
    }

    private static Set<Integer> every(int low, int high, int step) {
        return IntStream.iterate(low, value -> value <= high, value -> value + step)
                .boxed()
                .collect(Collectors.toSet());
    }

    private record RandomField(String text, Set<Integer> values) {}
}
