package dev.mantle.domain.trigger;

import dev.mantle.domain.Internal;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.value.Durations;
import dev.mantle.domain.value.Text;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * At most {@code count} events in any stretch of time of length {@code period}.
 *
 * @param count from 1 to 10,000
 * @param period above zero
 */
public record RateLimit(int count, Duration period) {
    /** No limit. */
    public static final RateLimit NONE = new RateLimit(0, Duration.ZERO);

    private static final int MAX_COUNT = 10_000;
    private static final Pattern FORM = Pattern.compile("(\\d{1,9}) ?/ ?(s|sec|second|m|min|minute|h|hr|hour|d|day)");

    /** Throws {@link InvalidInputException} if the count or the period is out of range. */
    public RateLimit {
        boolean none = count == 0 && period.isZero();
        if (!none && (count < 1 || count > MAX_COUNT || period.isNegative() || period.isZero())) {
            throw new InvalidInputException("a rate limit needs a count from 1 to " + MAX_COUNT
                    + " and a period above zero, but is " + count + " in " + period);
        }
    }

    /** Reads {@code 12/min}, {@code 100/s}, {@code 5/h}, {@code 1/day} or {@code none}. */
    public static RateLimit parse(String text) {
        String written = text.strip().toLowerCase(Locale.ROOT);
        Matcher form = FORM.matcher(written);
        if (written.equals("none")) {
            return NONE;
        } else if (!form.matches()
                || Integer.parseInt(form.group(1)) < 1
                || Integer.parseInt(form.group(1)) > MAX_COUNT) {
            throw new InvalidInputException("invalid rate limit \"" + Text.abridge(text, 40)
                    + "\": write none, or a count from 1 to " + MAX_COUNT + " and a period, such as 12/min or 100/s");
        }
        return new RateLimit(
                Integer.parseInt(form.group(1)),
                Durations.parse("1" + form.group(2).charAt(0)));
    }

    @Internal
    public boolean isNone() {
        return count == 0;
    }

    @Override
    public String toString() {
        String unit = Durations.format(period);
        return isNone() ? "none" : count + "/" + (unit.equals("1m") ? "min" : unit.replaceFirst("^1(?=[a-z]$)", ""));
    }
}
