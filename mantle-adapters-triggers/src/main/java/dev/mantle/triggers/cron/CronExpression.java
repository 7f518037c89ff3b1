package dev.mantle.triggers.cron;

import dev.mantle.domain.InvalidInputException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** The wall-clock times that a cron expression names: crontab's five fields, Spring's six, or Quartz's six or seven. */
final class CronExpression {
    private static final Map<String, String> NICKNAMES = Map.of(
            "@YEARLY", "0 0 1 1 *",
            "@ANNUALLY", "0 0 1 1 *",
            "@MONTHLY", "0 0 1 * *",
            "@WEEKLY", "0 0 * * 0",
            "@DAILY", "0 0 * * *",
            "@MIDNIGHT", "0 0 * * *",
            "@HOURLY", "0 * * * *");
    private static final int CRONTAB_FIELDS = 5;
    private static final int QUARTZ_FIELDS = 7;
    private static final int MAX_LENGTH = 500;

    /** The longest wait for a date, 29 February on a given weekday, is 40 years. */
    private static final int MAX_YEARS_AHEAD = 41;

    /** Two readings of a day of week are compared over the year from this date. */
    private static final LocalDate SAMPLE_START = LocalDate.of(2024, 1, 1);

    private final BitSet seconds;
    private final BitSet minutes;
    private final BitSet hours;
    private final Predicate<LocalDate> days;
    private final BitSet months;

    /** Empty for every year. */
    private final BitSet years;

    private final boolean fixedHours;

    private CronExpression(List<String> written) {
        List<String> fields = new ArrayList<>(written);
        if (written.size() == CRONTAB_FIELDS) {
            fields.add(0, "0");
        } else if (fields.get(2).equals("?") || fields.get(4).equals("?")) {
            throw new InvalidInputException(
                    "? can stand only for a day; six fields start with the second, so drop the year from an AWS schedule");
        }
        seconds = CronField.SECOND.values(fields.get(0));
        minutes = CronField.MINUTE.values(fields.get(1));
        hours = CronField.HOUR.values(fields.get(2));
        days = days(written.size(), fields.get(3), fields.get(5));
        months = CronField.MONTH.values(fields.get(4));
        years = fields.size() < QUARTZ_FIELDS || fields.get(6).equals("*")
                ? new BitSet()
                : CronField.YEAR.values(fields.get(6));
        fixedHours = !fields.get(2).startsWith("*");
    }

    /** Throws {@link InvalidInputException} with the reason if the text is wrong, ambiguous or can never fire. */
    static CronExpression parse(String text) {
        String upper = text.strip().toUpperCase(Locale.ROOT);
        List<String> fields = List.of(NICKNAMES.getOrDefault(upper, upper).split("\\s+", -1));
        if (fields.size() < CRONTAB_FIELDS || fields.size() > QUARTZ_FIELDS || upper.length() > MAX_LENGTH) {
            throw new InvalidInputException(
                    "write five fields (minute, hour, day of month, month, day of week), six that start with the second,"
                            + " or @hourly, @daily, @weekly, @monthly or @yearly");
        }
        CronExpression expression = new CronExpression(fields);
        if (expression.after(LocalDate.EPOCH.atStartOfDay().minusSeconds(1)).isEmpty()) {
            throw new InvalidInputException("it can never fire, since no month that it names has such a day");
        }
        return expression;
    }

    /** Whether a valid expression is a shortcut, or five {@linkplain CronField#isPlain plain} fields. Release 1 reads those. */
    static boolean isPlain(String text) {
        String upper = text.strip().toUpperCase(Locale.ROOT);
        String[] fields = NICKNAMES.getOrDefault(upper, upper).split("\\s+", -1);
        return fields.length == CRONTAB_FIELDS
                && CronField.MINUTE.isPlain(fields[0])
                && CronField.HOUR.isPlain(fields[1])
                && CronField.DAY_OF_MONTH.isPlain(fields[2])
                && CronField.MONTH.isPlain(fields[3])
                && CronField.DAY_OF_WEEK.isPlain(fields[4]);
    }

    /** False if the hour starts with {@code *}: such a schedule keeps its pace when daylight saving starts or ends. */
    boolean hasFixedHours() {
        return fixedHours;
    }

    /** The first time after that one, unless the expression's years are over. */
    Optional<LocalDateTime> after(LocalDateTime time) {
        LocalDateTime from = time.truncatedTo(ChronoUnit.SECONDS).plusSeconds(1);
        int lastYear = years.isEmpty() ? from.getYear() + MAX_YEARS_AHEAD : years.length() - 1;
        for (LocalDate date = from.toLocalDate(); date.getYear() <= lastYear; date = date.plusDays(1)) {
            if (months.get(date.getMonthValue())
                    && (years.isEmpty() || (date.getYear() > 0 && years.get(date.getYear())))
                    && days.test(date)) {
                Optional<LocalTime> first =
                        firstTimeFrom(date.equals(from.toLocalDate()) ? from.toLocalTime() : LocalTime.MIDNIGHT);
                if (first.isPresent()) {
                    return Optional.of(date.atTime(first.get()));
                }
            }
        }
        return Optional.empty();
    }

    private Optional<LocalTime> firstTimeFrom(LocalTime from) {
        for (int hour = hours.nextSetBit(from.getHour()); hour >= 0; hour = hours.nextSetBit(hour + 1)) {
            boolean sameHour = hour == from.getHour();
            for (int minute = minutes.nextSetBit(sameHour ? from.getMinute() : 0);
                    minute >= 0;
                    minute = minutes.nextSetBit(minute + 1)) {
                int second = seconds.nextSetBit(sameHour && minute == from.getMinute() ? from.getSecond() : 0);
                if (second >= 0) {
                    return Optional.of(LocalTime.of(hour, minute, second));
                }
            }
        }
        return Optional.empty();
    }

    private static Predicate<LocalDate> days(int fieldCount, String dayOfMonth, String dayOfWeek) {
        Predicate<LocalDate> ofMonth = CronDays.ofMonth(dayOfMonth);
        if (fieldCount == QUARTZ_FIELDS) {
            return ofMonth.and(CronDays.ofWeek(dayOfWeek, CronField.QUARTZ_DAY_OF_WEEK));
        } else if (fieldCount > CRONTAB_FIELDS) {
            return ofMonth.and(weekdaysOfSixFields(dayOfMonth, dayOfWeek));
        }
        Predicate<LocalDate> ofWeek = CronDays.ofWeek(dayOfWeek, CronField.DAY_OF_WEEK);
        return isAnyDay(dayOfMonth) || isAnyDay(dayOfWeek) ? ofMonth.and(ofWeek) : ofMonth.or(ofWeek);
    }

    private static boolean isAnyDay(String field) {
        return List.of("*", "*/1", "?").contains(field);
    }

    /** Quartz takes weekdays only beside a {@code ?}, and has no day 0. What both take must mean the same in both. */
    private static Predicate<LocalDate> weekdaysOfSixFields(String dayOfMonth, String dayOfWeek) {
        // Spring's * starts on Monday, which matters before a step.
        Predicate<LocalDate> spring = CronDays.ofWeek(dayOfWeek.replace("*/", "1-7/"), CronField.DAY_OF_WEEK);
        if (!dayOfMonth.equals("?") || dayOfWeek.matches("(.*[,-])?0+([^0-9].*)?")) {
            return spring;
        }
        Predicate<LocalDate> quartz = CronDays.ofWeek(dayOfWeek, CronField.QUARTZ_DAY_OF_WEEK);
        if (SAMPLE_START
                .datesUntil(SAMPLE_START.plusYears(1))
                .anyMatch(date -> spring.test(date) != quartz.test(date))) {
            throw new InvalidInputException(
                    "its day of week is ambiguous, since 1 is Sunday in Quartz and Monday in Spring; write names, as in MON-FRI, FRI#3 or FRIL");
        }
        return spring;
    }
}
