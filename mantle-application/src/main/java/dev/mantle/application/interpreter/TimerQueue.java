package dev.mantle.application.interpreter;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** The timers of one execution, on the engine's clock. */
final class TimerQueue {
    /** A clock may jump, so it is read at least this often. */
    private static final Duration MAX_DELAY = Duration.ofSeconds(1);

    private final TreeSet<Timer> timers = new TreeSet<>(Comparator.<Timer, Instant>comparing(timer -> timer.due)
            .thenComparingInt(timer -> timer.position)
            .thenComparingLong(timer -> timer.number));
    private final EventLoop loop;
    private final Clock clock;
    private long count;
    private @Nullable Future<?> wakeup;
    private Instant wakeupAt = Instant.MAX;

    TimerQueue(EventLoop loop, Clock clock) {
        this.loop = loop;
        this.clock = clock;
    }

    /**
     * @param due {@link Instant#MAX} for never
     * @param position of its step in the journal, which orders timers with the same time alike in every replay
     */
    Timer add(Instant due, int position, Runnable task) {
        Timer timer = new Timer(due, position, task);
        if (!due.equals(Instant.MAX)) {
            timers.add(timer);
        }
        return timer;
    }

    /** Removes the earliest timer and gives its task, if it is due. */
    @Nullable
    Runnable takeDue() {
        return timers.isEmpty() || timers.first().due.isAfter(clock.instant())
                ? null
                : requireNonNull(timers.pollFirst()).task;
    }

    /** {@link Instant#MAX} if there is no timer. */
    Instant nextDue() {
        return timers.isEmpty() ? Instant.MAX : timers.first().due;
    }

    /** Makes sure that the loop takes a turn when the next timer is due. */
    void scheduleWakeup() {
        if (nextDue().isBefore(wakeupAt)) {
            cancelWakeup();
            Instant now = clock.instant();
            wakeupAt = Collections.min(List.of(nextDue(), now.plus(MAX_DELAY)));
            wakeup = loop.postAfter(Duration.between(now, wakeupAt), () -> wakeupAt = Instant.MAX);
        }
    }

    void cancelWakeup() {
        if (wakeup != null) {
            wakeup.cancel(false);
        }
    }

    final class Timer {
        private final Instant due;
        private final int position;
        private final long number = count++;
        private final Runnable task;

        private Timer(Instant due, int position, Runnable task) {
            this.due = due;
            this.position = position;
            this.task = task;
        }

        void cancel() {
            timers.remove(this);
        }
    }
}
