package dev.mantle.application.simulation;

import static java.util.Objects.requireNonNull;

import dev.mantle.application.interpreter.SuspendPolicy;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.concurrent.atomic.AtomicReference;

/** A clock that is stopped while any step runs, and jumps to the next timer when all are waiting. */
final class SimulatedTime extends Clock implements SuspendPolicy {
    private final AtomicReference<Instant> now;

    SimulatedTime(Instant start) {
        now = new AtomicReference<>(start);
    }

    @Override
    public Instant instant() {
        return requireNonNull(now.get());
    }

    @Override
    public ZoneId getZone() {
        return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
        return Clock.fixed(instant(), zone);
    }

    @Override
    public Duration maxTimerWait(int journalLength) {
        return Duration.ofDays(1);
    }

    @Override
    public Duration maxSignalWait(int journalLength) {
        return Duration.ofDays(1);
    }

    @Override
    public boolean skipTo(Instant time) {
        now.updateAndGet(present -> time.isAfter(present) ? time : present);
        return true;
    }
}
