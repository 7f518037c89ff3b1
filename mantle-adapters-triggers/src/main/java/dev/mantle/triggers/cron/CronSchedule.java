package dev.mantle.triggers.cron;

import com.cronutils.model.CronType;
import com.cronutils.model.definition.CronDefinitionBuilder;
import com.cronutils.model.time.ExecutionTime;
import com.cronutils.parser.CronParser;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.value.NameSuggestions;
import dev.mantle.domain.value.Text;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The scheduled times (slots) of a cron expression. Time zones are handled here, because cron-utils drops a time that
 * daylight saving skips.
 */
final class CronSchedule {
    private static final Map<String, String> NICKNAMES = Map.of(
            "@yearly", "0 0 1 1 *",
            "@annually", "0 0 1 1 *",
            "@monthly", "0 0 1 * *",
            "@weekly", "0 0 * * 0",
            "@daily", "0 0 * * *",
            "@midnight", "0 0 * * *",
            "@hourly", "0 * * * *");
    private static final int FIELDS = 5;
    private static final int MAX_LENGTH = 500;

    private final ExecutionTime wallClock;
    private final ZoneRules zone;
    private final boolean fixedHours;

    private CronSchedule(ExecutionTime wallClock, ZoneRules zone, boolean fixedHours) {
        this.wallClock = wallClock;
        this.zone = zone;
        this.fixedHours = fixedHours;
    }

    /** Throws {@link InvalidInputException} for an expression that is wrong or can never fire. */
    static CronSchedule parse(String text, ZoneId zone) {
        String expression = NICKNAMES.getOrDefault(text.strip().toLowerCase(Locale.ROOT), text.strip());
        String[] fields = expression.split("\\s+", -1);
        if (fields.length != FIELDS || expression.length() > MAX_LENGTH) {
            throw invalid(
                    text,
                    "write five fields (minute, hour, day of month, month, day of week), or @hourly, @daily, @weekly, @monthly or @yearly");
        }
        // cron-utils reads SUN as 7, from which no range can start.
        fields[FIELDS - 1] = fields[FIELDS - 1].replaceAll("(?i)sun-sun|sun(?=[-/])", "0");
        CronSchedule schedule;
        try {
            CronParser parser = new CronParser(CronDefinitionBuilder.instanceDefinitionFor(CronType.UNIX));
            schedule = new CronSchedule(
                    ExecutionTime.forCron(parser.parse(String.join(" ", fields))),
                    zone.getRules(),
                    !fields[1].startsWith("*"));
        } catch (RuntimeException e) {
            throw invalid(text, String.valueOf(e.getMessage()).replace("Failed to parse cron expression. ", ""));
        }
        if (schedule.wallClock
                .nextExecution(Instant.parse("2000-01-01T00:00:00Z").atZone(ZoneOffset.UTC))
                .isEmpty()) {
            throw invalid(text, "it can never fire, since no month that it names has such a day");
        }
        return schedule;
    }

    static ZoneId zone(String name) {
        try {
            return ZoneId.of(name.strip());
        } catch (DateTimeException e) {
            throw new InvalidInputException("unknown time zone \"" + Text.abridge(name, 60) + "\""
                    + NameSuggestions.didYouMean(name, new TreeSet<>(ZoneId.getAvailableZoneIds())));
        }
    }

    /** The first slot after that time. */
    Instant after(Instant time) {
        Instant within = time;
        Instant from = time;
        while (true) {
            ZoneOffset offset = zone.getOffset(within);
            ZoneOffsetTransition change = zone.nextTransition(within);
            LocalDateTime local = nextLocalTime(LocalDateTime.ofInstant(from, offset));
            Instant slot = local.toInstant(offset);
            if (change == null || slot.isBefore(change.getInstant())) {
                if (!fixedHours || !isRepeat(local, offset)) {
                    return slot;
                }
                from = slot;
            } else if (fixedHours && change.isGap() && local.isBefore(change.getDateTimeAfter())) {
                return change.getInstant();
            } else {
                within = change.getInstant();
                from = within.minusSeconds(1);
            }
        }
    }

    /** The slots after one time, up to and including another. */
    Stream<Instant> between(Instant from, Instant to) {
        return Stream.iterate(after(from), slot -> !slot.isAfter(to), this::after);
    }

    /** The last of those slots, at most this many, found without going through all of them. */
    List<Instant> latestBetween(Instant from, Instant to, int count) {
        for (Duration back = Duration.ofMinutes(count); ; back = back.multipliedBy(2)) {
            boolean all = !to.minus(back).isAfter(from);
            List<Instant> slots = between(all ? from : to.minus(back), to).toList();
            if (all || slots.size() >= count) {
                return slots.subList(Math.max(0, slots.size() - count), slots.size());
            }
        }
    }

    private boolean isRepeat(LocalDateTime local, ZoneOffset offset) {
        ZoneOffsetTransition overlap = zone.getTransition(local);
        return overlap != null && overlap.getOffsetAfter().equals(offset);
    }

    private LocalDateTime nextLocalTime(LocalDateTime local) {
        return wallClock
                .nextExecution(local.truncatedTo(ChronoUnit.MINUTES).atZone(ZoneOffset.UTC))
                .map(ZonedDateTime::toLocalDateTime)
                .orElseThrow();
    }

    private static InvalidInputException invalid(String text, String reason) {
        return new InvalidInputException("invalid cron expression \"" + Text.abridge(text, 60) + "\": " + reason);
    }
}
