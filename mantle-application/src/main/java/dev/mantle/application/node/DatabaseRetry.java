package dev.mantle.application.node;

import dev.mantle.domain.UnavailableException;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Retries work while the database is unavailable, and logs the beginning and the end of an outage. */
@Singleton
public final class DatabaseRetry {
    private static final Logger LOG = LoggerFactory.getLogger(DatabaseRetry.class);
    private static final long FIRST_PAUSE_MILLIS = 20;
    private static final long MAX_PAUSE_MILLIS = 500;

    /** Fewer failures in a row are normal, as after a deadlock or a dropped connection. */
    private static final int FAILURES_TO_BE_STUCK = 3;

    private final CountDownLatch givingUp = new CountDownLatch(1);
    private final AtomicBoolean inOutage = new AtomicBoolean();
    private final AtomicInteger retrying = new AtomicInteger();
    private final AtomicInteger stuck = new AtomicInteger();

    @Inject
    DatabaseRetry() {}

    /** Tries until the database answers, or throws {@link UnavailableException} once the engine has closed. */
    public <T> T retryWhileUnavailable(Supplier<T> work) {
        return retryWhileUnavailable(work, ChronoUnit.CENTURIES.getDuration());
    }

    /** Tries until the database answers or the time is up. */
    public <T> T retryWhileUnavailable(Supplier<T> work, Duration time) {
        long began = System.nanoTime();
        int failures = 0;
        try {
            for (long pause = FIRST_PAUSE_MILLIS; ; pause = Math.min(pause * 2, MAX_PAUSE_MILLIS)) {
                try {
                    return tryOnce(work);
                } catch (UnavailableException e) {
                    if (e.isStatementTimeout()) {
                        // It may be one execution's large read, which is no outage and must not make the node unready.
                        LOG.atLevel(pause == FIRST_PAUSE_MILLIS ? Level.WARN : Level.DEBUG)
                                .log("{}; trying again", e.getMessage());
                    } else if (++failures == 1) {
                        retrying.incrementAndGet();
                    } else if (failures == FAILURES_TO_BE_STUCK) {
                        stuck.incrementAndGet();
                    }
                    if (System.nanoTime() - began > time.toNanos() || !pause(pause)) {
                        throw e;
                    }
                }
            }
        } finally {
            if (failures >= 1) {
                retrying.decrementAndGet();
            }
            if (failures >= FAILURES_TO_BE_STUCK) {
                stuck.decrementAndGet();
            }
        }
    }

    public <T> T tryOnce(Supplier<T> work) {
        try {
            T result = work.get();
            // On a full disk reads succeed while writes fail, so one success does not end an outage.
            if (inOutage.get() && retrying.get() == 0 && inOutage.compareAndSet(true, false)) {
                LOG.info("the database is available again");
            }
            return result;
        } catch (UnavailableException e) {
            if (!e.isStatementTimeout() && givingUp.getCount() > 0 && inOutage.compareAndSet(false, true)) {
                LOG.warn("waiting for the database: {}", e.getMessage());
            }
            throw e;
        }
    }

    /** Whether some work has found the database unavailable several times, and is still being retried. */
    public boolean hasStuckWork() {
        return stuck.get() > 0;
    }

    void giveUp() {
        givingUp.countDown();
    }

    private boolean pause(long millis) {
        try {
            return !givingUp.await(millis, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
