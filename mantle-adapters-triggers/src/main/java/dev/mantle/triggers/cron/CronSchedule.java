package dev.mantle.triggers.cron;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.value.NameSuggestions;
import dev.mantle.domain.value.Text;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The scheduled times (slots) of a cron expression in a time zone, with its changes of daylight saving. */
final class CronSchedule {
    private final CronExpression wallClock;
    private final ZoneRules zone;

    private CronSchedule(CronExpression wallClock, ZoneRules zone) {
        this.wallClock = wallClock;
        this.zone = zone;
    }

    /** Throws {@link InvalidInputException} for an expression that is wrong or can never fire. */
    static CronSchedule parse(String text, ZoneId zone) {
        try {
            return new CronSchedule(CronExpression.parse(text), zone.getRules());
        } catch (InvalidInputException e) {
            throw new InvalidInputException(
                    "invalid cron expression \"" + Text.abridge(text, 60) + "\": " + e.getMessage());
        }
    }

    static ZoneId zone(String name) {
        try {
            return ZoneId.of(name.strip());
        } catch (DateTimeException e) {
            throw new InvalidInputException("unknown time zone \"" + Text.abridge(name, 60) + "\""
                    + NameSuggestions.didYouMean(name, new TreeSet<>(ZoneId.getAvailableZoneIds())));
        }
    }

    /** The first slot after that time, unless the schedule's years are over. */
    Optional<Instant> after(Instant time) {
        boolean fixedHours = wallClock.hasFixedHours();
        Instant within = time;
        Instant from = time;
        while (true) {
            ZoneOffset offset = zone.getOffset(within);
            ZoneOffsetTransition change = zone.nextTransition(within);
            LocalDateTime local =
                    wallClock.after(LocalDateTime.ofInstant(from, offset)).orElse(null);
            if (local == null) {
                return Optional.empty();
            }
            Instant slot = local.toInstant(offset);
            if (change == null || slot.isBefore(change.getInstant())) {
                if (!fixedHours || !isRepeat(local, offset)) {
                    return Optional.of(slot);
                }
                from = slot;
            } else if (fixedHours && change.isGap() && local.isBefore(change.getDateTimeAfter())) {
                return Optional.of(change.getInstant());
            } else {
                within = change.getInstant();
                from = within.minusSeconds(1);
            }
        }
    }

    /** The slots after one time, up to and including another. */
    Stream<Instant> between(Instant from, Instant to) {
        return Stream.iterate(
                        after(from),
                        slot -> slot.isPresent() && !slot.get().isAfter(to),
                        slot -> slot.flatMap(this::after))
                .flatMap(Optional::stream);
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
}
