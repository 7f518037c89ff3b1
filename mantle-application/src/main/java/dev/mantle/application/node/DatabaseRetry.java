package dev.mantle.application.node;

import dev.mantle.domain.UnavailableException;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Waits out a database that is away. */
@Singleton
public final class DatabaseRetry {
    private static final Logger LOG = LoggerFactory.getLogger(DatabaseRetry.class);
    private static final long FIRST_PAUSE_MILLIS = 20;
    private static final long MAX_PAUSE_MILLIS = 500;

    private final CountDownLatch givingUp = new CountDownLatch(1);
    private final AtomicBoolean away = new AtomicBoolean();

    @Inject
    DatabaseRetry() {}

    /** Tries until the database answers, or throws {@link UnavailableException} once the engine has closed. */
    public <T> T retryWhileUnavailable(Supplier<T> work) {
        return retryWhileUnavailable(work, ChronoUnit.CENTURIES.getDuration());
    }

    /** Tries until the database answers or the time is up. */
    public <T> T retryWhileUnavailable(Supplier<T> work, Duration time) {
        long began = System.nanoTime();
        for (long pause = FIRST_PAUSE_MILLIS; ; pause = Math.min(pause * 2, MAX_PAUSE_MILLIS)) {
            try {
                return tryOnce(work);
            } catch (UnavailableException e) {
                if (System.nanoTime() - began > time.toNanos() || !pause(pause)) {
                    throw e;
                }
            }
        }
    }

    /** Tries once, and logs the beginning and the end of an outage. */
    public <T> T tryOnce(Supplier<T> work) {
        try {
            T result = work.get();
            if (away.get() && away.compareAndSet(true, false)) {
                LOG.info("the database answers again");
            }
            return result;
        } catch (UnavailableException e) {
            if (givingUp.getCount() > 0 && away.compareAndSet(false, true)) {
                LOG.warn("the database is away; waiting for it: {}", e.getMessage());
            }
            throw e;
        }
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
