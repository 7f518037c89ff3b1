package dev.mantle.application.interpreter;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Tells when an execution whose branches all wait has stayed on the node for as long as its {@link SuspendPolicy} allows. */
final class SuspendTimer {
    private final SuspendPolicy policy;
    private final EventLoop loop;
    private final TimerQueue timers;
    private final StepWaits waits;
    private final Clock clock;
    private @Nullable Future<?> countdown;
    private int countdownLength = -1;
    private int expiredLength = -1;

    SuspendTimer(SuspendPolicy policy, EventLoop loop, TimerQueue timers, StepWaits waits, Clock clock) {
        this.policy = policy;
        this.loop = loop;
        this.timers = timers;
        this.waits = waits;
        this.clock = clock;
    }

    /**
     * Called whenever the execution is idle. A journal that has grown starts the countdown again.
     *
     * @param memoryIsShort whether a long journal is no reason to stay
     */
    boolean shouldSuspend(int journalLength, boolean memoryIsShort) {
        int countedLength = memoryIsShort ? 0 : journalLength;
        Instant due = timers.nextDue();
        Duration timerWait = policy.maxTimerWait(countedLength);
        if (!due.equals(Instant.MAX) && !waits.expectsSignalSoon() && policy.skipTo(due)) {
            loop.post(() -> {});
            return false;
        } else if (!due.isAfter(clock.instant().plus(timerWait))) {
            return false;
        }
        Duration stay = waits.expectsSignalSoon() ? timerWait : policy.maxSignalWait(countedLength);
        if (!waits.awaitsSignal() || stay.isZero() || expiredLength == journalLength) {
            return true;
        } else if (countdownLength != journalLength) {
            cancel();
            countdownLength = journalLength;
            countdown = loop.postAfter(stay, () -> expiredLength = journalLength);
        }
        return false;
    }

    void cancel() {
        if (countdown != null) {
            countdown.cancel(false);
        }
    }
}
