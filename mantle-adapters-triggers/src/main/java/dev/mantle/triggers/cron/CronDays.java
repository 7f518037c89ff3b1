package dev.mantle.triggers.cron;

import dev.mantle.domain.InvalidInputException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the two day fields of a cron expression, with the L, W and # of Quartz and Spring. */
final class CronDays {
    private static final Pattern FROM_END_OF_MONTH = Pattern.compile("L(?:-(\\d{1,9}))?(W)?");
    private static final Pattern NEAREST_WEEKDAY = Pattern.compile("(\\d+)W");
    private static final Pattern LAST_OF_MONTH = Pattern.compile("(\\w+)L");
    private static final Pattern NTH_OF_MONTH = Pattern.compile("(\\w+)#(.*)");
    private static final int MAX_DAYS_FROM_END = 30;

    private CronDays() {}

    static Predicate<LocalDate> ofMonth(String field) {
        return anyOf(field, CronDays::dayOfMonth);
    }

    static Predicate<LocalDate> ofWeek(String field, CronField numbering) {
        return anyOf(field, item -> dayOfWeek(item, numbering));
    }

    private static Predicate<LocalDate> anyOf(String field, Function<String, Predicate<LocalDate>> item) {
        return Arrays.stream((field.equals("?") ? "*" : field).split(",", -1))
                .map(item)
                .reduce(Predicate::or)
                .orElseThrow();
    }

    private static Predicate<LocalDate> dayOfMonth(String item) {
        Matcher fromEnd = FROM_END_OF_MONTH.matcher(item);
        Matcher nearest = NEAREST_WEEKDAY.matcher(item);
        if (fromEnd.matches()) {
            int back = fromEnd.group(1) == null ? 0 : Integer.parseInt(fromEnd.group(1));
            if (back > MAX_DAYS_FROM_END) {
                throw new InvalidInputException("L- can go back at most " + MAX_DAYS_FROM_END + " days");
            }
            return fromEnd.group(2) == null
                    ? date -> date.getDayOfMonth() == date.lengthOfMonth() - back
                    : date -> isWeekdayNearest(date.lengthOfMonth() - back, date);
        } else if (nearest.matches()) {
            int day = CronField.DAY_OF_MONTH.value(nearest.group(1));
            return date -> isWeekdayNearest(day, date);
        }
        BitSet days = CronField.DAY_OF_MONTH.values(item);
        return date -> days.get(date.getDayOfMonth());
    }

    /** The nearest weekday is never in another month. */
    private static boolean isWeekdayNearest(int day, LocalDate date) {
        if (day < 1 || day > date.lengthOfMonth()) {
            return false;
        }
        int shift = switch (date.withDayOfMonth(day).getDayOfWeek()) {
            case SATURDAY -> day == 1 ? 2 : -1;
            case SUNDAY -> day == date.lengthOfMonth() ? -2 : 1;
            default -> 0;
        };
        return date.getDayOfMonth() == day + shift;
    }

    private static Predicate<LocalDate> dayOfWeek(String item, CronField numbering) {
        Matcher last = LAST_OF_MONTH.matcher(item);
        Matcher nth = NTH_OF_MONTH.matcher(item);
        if (item.equals("L")) {
            // Alone, it is the last day of Quartz's week.
            return date -> date.getDayOfWeek() == DayOfWeek.SATURDAY;
        } else if (last.matches()) {
            return weekdays(last.group(1), numbering).and(date -> date.getDayOfMonth() + 7 > date.lengthOfMonth());
        } else if (nth.matches()) {
            if (!nth.group(2).matches("[1-5]")) {
                throw new InvalidInputException("the number after # must be from 1 to 5");
            }
            int week = Integer.parseInt(nth.group(2));
            return weekdays(nth.group(1), numbering).and(date -> (date.getDayOfMonth() + 6) / 7 == week);
        }
        return weekdays(item, numbering);
    }

    private static Predicate<LocalDate> weekdays(String item, CronField numbering) {
        BitSet days = numbering.values(numbering.min() == 0 ? withSundayAsNumber(item) : item);
        return date -> days.get(numbering.min() + date.getDayOfWeek().getValue() % 7);
    }

    /** Where Sunday is both 0 and 7, these items have two readings. Each keeps the one that release 1 gave it. */
    private static String withSundayAsNumber(String item) {
        return item.replaceFirst("^(7|SUN\\w*-SUN\\w*)/", "0/").replaceFirst("^0-SUN\\w*$", "0-7");
    }
}
