package dev.mantle.domain.trigger.rules;

import dev.mantle.domain.trigger.RateLimit;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The sliding window of one rate-limit bucket: the times of its latest events. Those of queued events are in the
 * future.
 */
public final class RateLimitWindow {
    /** The maximum number of queued events. */
    public static final int MAX_BACKLOG = 1_000;

    private final List<Instant> times;

    /** Continues from what {@link #times()} gave. */
    public RateLimitWindow(List<Instant> times) {
        this.times = new ArrayList<>(times);
    }

    /** The earliest time, from now on, at which another event satisfies the limit and keeps the order of arrival. */
    public Instant next(RateLimit limit, Instant now) {
        Instant free = times.size() < limit.count()
                ? now
                : times.get(times.size() - limit.count()).plus(limit.period());
        Instant last = times.isEmpty() ? now : times.get(times.size() - 1);
        // The nodes' clocks differ a little, which must not hold up an event that is within the limit.
        return free.isAfter(now) ? Collections.max(List.of(free, last)) : now;
    }

    /**
     * The earliest time, from that one on, at which another event satisfies a limit that several triggers share. It may
     * be before times that another trigger's backlog has reserved.
     */
    public Instant nextShared(RateLimit limit, Instant from) {
        Instant next = from;
        for (int first = 0; first + limit.count() <= times.size(); first++) {
            Instant opens = times.get(first).plus(limit.period());
            Instant last = times.get(first + limit.count() - 1);
            if (last.isBefore(opens) && next.isBefore(opens) && last.isBefore(next.plus(limit.period()))) {
                next = opens;
            }
        }
        return next;
    }

    /** How long the backlog of this limit takes to pass when it is full. */
    public static Duration maxDelay(RateLimit limit) {
        return limit.period().multipliedBy(Math.max(1, MAX_BACKLOG / limit.count()));
    }

    public void take(Instant time, RateLimit limit) {
        insert(time);
        times.subList(0, Math.max(0, times.size() - limit.count())).clear();
    }

    /** Reserves a time under a shared limit, and keeps all the times that can still delay an event. */
    public void takeShared(Instant time, RateLimit limit, Instant now) {
        insert(time);
        Instant expired = now.minus(limit.period());
        times.removeIf(taken -> !taken.isAfter(expired));
    }

    private void insert(Instant time) {
        int found = Collections.binarySearch(times, time);
        times.add(found < 0 ? -found - 1 : found, time);
    }

    public List<Instant> times() {
        return List.copyOf(times);
    }
}
