package dev.mantle.triggers.cron;

import com.google.common.base.Suppliers;
import dev.mantle.application.clock.MachineClock;
import dev.mantle.domain.action.Param;
import dev.mantle.domain.action.ParamType;
import dev.mantle.domain.trigger.Event;
import dev.mantle.domain.trigger.Poll;
import dev.mantle.domain.trigger.PollingSource;
import dev.mantle.domain.trigger.SourceDeclaration;
import dev.mantle.domain.trigger.Trigger;
import dev.mantle.domain.value.Releases;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Fires at each scheduled time (a slot). The slot is the event's key, so it fires once however many nodes run. */
public final class CronSource implements PollingSource {
    private static final int MAX_CATCH_UP = 100;

    /** A slot that a running node could not fire for this long, as in an outage of the database, counts as missed. */
    private static final Duration MAX_LATENESS = Duration.ofMinutes(1);

    /** For a schedule whose years are over. */
    private static final Duration IDLE_POLL_INTERVAL = Duration.ofDays(365);

    private final Supplier<Instant> startedAt;

    @Inject
    CronSource(Clock clock, @MachineClock Clock machineClock) {
        // The engine's clock is not right until the database has answered, which is after this.
        Instant started = machineClock.instant();
        startedAt = Suppliers.memoize(() -> clock.instant().minus(Duration.between(started, machineClock.instant())));
    }

    @Override
    public SourceDeclaration declaration() {
        return SourceDeclaration.ofType("cron", "Fires on a schedule.")
                .option(Param.required(
                                "schedule",
                                ParamType.STRING,
                                "A cron expression of crontab, Spring or Quartz, or a shortcut such as @daily.")
                        .parsedBy(text -> CronSchedule.parse(text, ZoneOffset.UTC)))
                .option(Param.optional("timezone", ParamType.STRING, "The zone of the schedule, such as Europe/Paris.")
                        .withDefault("UTC")
                        .parsedBy(text -> CronSchedule.zone(text)))
                .option(Param.optional(
                                "catch_up",
                                ParamType.STRING,
                                "Which of the slots that were missed while no server ran are fired.")
                        .oneOf("latest", "none", "all")
                        .withDefault("latest"))
                .field("scheduled_at", "The slot, in RFC 3339.")
                .needsRelease(
                        options -> CronExpression.isPlain(String.valueOf(options.get("schedule"))) ? Releases.FIRST : 2)
                .build();
    }

    @Override
    public Instant poll(Poll poll) {
        Trigger trigger = poll.trigger();
        CronSchedule schedule = scheduleOf(trigger);
        Instant now = poll.now();
        Instant start = startedAt.get();
        Instant last = poll.cursor().get("last") instanceof String text ? Instant.parse(text) : Instant.EPOCH;
        Instant from = last.isAfter(trigger.activeSince()) ? last : trigger.activeSince();
        String catchUp = trigger.text("catch_up").orElseThrow();
        for (Instant slot : catchUp.equals("all")
                ? schedule.latestBetween(from, now, MAX_CATCH_UP)
                : onTimeOrLatest(schedule, from, now)) {
            Map<String, String> cursor = Map.of("last", slot.toString());
            boolean missed = slot.isBefore(start) || slot.plus(MAX_LATENESS).isBefore(now);
            if ((missed && catchUp.equals("none"))
                    || poll.emit(eventAt(slot), cursor).isRefused()) {
                poll.advance(cursor);
            }
        }
        return schedule.after(now).orElse(now.plus(IDLE_POLL_INTERVAL));
    }

    /** With a field for seconds, several slots can pass between two polls although none was missed. */
    private List<Instant> onTimeOrLatest(CronSchedule schedule, Instant from, Instant now) {
        Instant onTimeFrom = Collections.max(List.of(from, startedAt.get(), now.minus(MAX_LATENESS)));
        List<Instant> onTime = schedule.between(onTimeFrom, now).toList();
        return onTime.isEmpty() ? schedule.latestBetween(from, now, 1) : onTime;
    }

    @Override
    public Optional<Instant> nextRun(Trigger trigger, Instant now) {
        return scheduleOf(trigger).after(now);
    }

    @Override
    public Optional<Stream<Event>> backfill(Trigger trigger, Instant from, Instant to) {
        return Optional.of(scheduleOf(trigger).between(from.minusNanos(1), to).map(CronSource::eventAt));
    }

    private static Event eventAt(Instant slot) {
        return Event.of(Map.of("scheduled_at", slot)).keyed(slot.toString());
    }

    private static CronSchedule scheduleOf(Trigger trigger) {
        return CronSchedule.parse(
                trigger.text("schedule").orElseThrow(),
                CronSchedule.zone(trigger.text("timezone").orElseThrow()));
    }
}
