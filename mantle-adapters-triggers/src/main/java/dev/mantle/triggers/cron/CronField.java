package dev.mantle.triggers.cron;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.value.Text;
import java.time.DayOfWeek;
import java.time.Month;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One field of a cron expression, which reads lists, ranges, steps and names in upper case.
 *
 * @param cycle the number of values after which the field starts again
 * @param names for the values from {@code min} on; three letters are enough
 */
record CronField(String title, int min, int max, int cycle, List<String> names) {
    private static final int SHORT_NAME = 3;
    private static final Pattern NUMBER = Pattern.compile("\\+?\\p{Nd}{1,9}");
    private static final Pattern PLAIN_ITEM =
            Pattern.compile("(?:\\*|(\\d+|[A-Z]{3})(?:-(\\d+|[A-Z]{3}))?)(?:/(\\d{1,2}))?");
    private static final List<String> WEEKDAYS = Stream.iterate(DayOfWeek.SUNDAY, day -> day.plus(1))
            .limit(7)
            .map(Enum::name)
            .toList();

    static final CronField SECOND = new CronField("second", 0, 59, 60, List.of());
    static final CronField MINUTE = new CronField("minute", 0, 59, 60, List.of());
    static final CronField HOUR = new CronField("hour", 0, 23, 24, List.of());
    static final CronField DAY_OF_MONTH = new CronField("day of month", 1, 31, 31, List.of());
    static final CronField MONTH = new CronField(
            "month", 1, 12, 12, Arrays.stream(Month.values()).map(Enum::name).toList());
    static final CronField YEAR = new CronField("year", 1970, 2199, 230, List.of());

    /** As crontab and Spring count: Sunday is both 0 and 7. */
    static final CronField DAY_OF_WEEK = new CronField("day of week", 0, 7, 7, WEEKDAYS);

    /** As Quartz counts: Sunday is 1. */
    static final CronField QUARTZ_DAY_OF_WEEK = new CronField("day of week", 1, 7, 7, WEEKDAYS);

    /** The values of a whole field. Sunday as 7 is given as 0. */
    BitSet values(String list) {
        BitSet values = new BitSet();
        for (String item : list.split(",", -1)) {
            addItem(item, values);
        }
        return values;
    }

    /** One number or name. */
    int value(String text) {
        for (int i = 0; i < names.size(); i++) {
            if (text.length() >= SHORT_NAME && names.get(i).startsWith(text)) {
                return min + i;
            }
        }
        int value = NUMBER.matcher(text).matches() ? Integer.parseInt(text) : -1;
        if (value < min || value > max) {
            throw new InvalidInputException("the " + title + " must be from " + min + " to " + max
                    + (names.isEmpty() ? "" : " or a name") + ", but is " + quote(text));
        }
        return value;
    }

    /** Whether a valid field has only numbers, short names, ranges that do not go round, and steps within its range. */
    boolean isPlain(String list) {
        return Stream.of(list.split(",", -1))
                .map(PLAIN_ITEM::matcher)
                .allMatch(item -> item.matches()
                        && (item.group(2) == null || value(item.group(1)) <= value(item.group(2)))
                        && (item.group(3) == null || Integer.parseInt(item.group(3)) < min + cycle));
    }

    private void addItem(String item, BitSet values) {
        String[] stepped = item.split("/", 2);
        String[] ends = stepped[0].split("-", 2);
        boolean hasStep = stepped.length == 2;
        boolean all = stepped[0].equals("*") || (hasStep && stepped[0].isEmpty());
        int first = all ? min : value(ends[0]);
        int last = ends.length == 2 ? value(ends[1]) : all || hasStep ? max : first;
        int step = hasStep ? step(stepped[1]) : 1;
        // A range such as 22-2 or FRI-MON goes round.
        for (int value = first; value <= (last < first ? last + cycle : last); value += step) {
            values.set(min + (value - min) % cycle);
        }
    }

    private int step(String text) {
        if (!NUMBER.matcher(text).matches() || Integer.parseInt(text) == 0) {
            throw new InvalidInputException(
                    "the step of the " + title + " must be a number above 0, but is " + quote(text));
        }
        return Integer.parseInt(text);
    }

    private static String quote(String text) {
        return "\"" + Text.abridge(text, 20) + "\"";
    }
}
