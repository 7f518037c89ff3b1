package dev.mantle.domain.budget;

import dev.mantle.domain.InvalidInputException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;

/**
 * The maximum number of tokens that all executions together may use in a month.
 *
 * @param resetDay the day on which each month begins, in UTC
 */
public record MonthlyTokenLimit(long tokens, int resetDay) {
    private static final int LAST_DAY_OF_EVERY_MONTH = 28;

    public MonthlyTokenLimit {
        if (tokens < 1) {
            throw new InvalidInputException("the monthly token limit must be above 0, but is " + tokens);
        } else if (resetDay < 1 || resetDay > LAST_DAY_OF_EVERY_MONTH) {
            throw new InvalidInputException("the day on which the monthly token limit resets must be from 1 to "
                    + LAST_DAY_OF_EVERY_MONTH + ", but is " + resetDay);
        }
    }

    /** The first day of the month in which this time falls. */
    public LocalDate start(Instant now) {
        LocalDate today = LocalDate.ofInstant(now, ZoneOffset.UTC);
        return today.minusMonths(today.getDayOfMonth() < resetDay ? 1 : 0).withDayOfMonth(resetDay);
    }
}
