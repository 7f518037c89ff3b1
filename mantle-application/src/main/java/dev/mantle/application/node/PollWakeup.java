package dev.mantle.application.node;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Tells a poller or a writer that looking now is likely to find something. */
@Singleton
public final class PollWakeup {
    private final Semaphore given = new Semaphore(0);

    @Inject
    public PollWakeup() {}

    public void wake() {
        if (given.availablePermits() == 0) {
            given.release();
        }
    }

    public void await(Duration longest) throws InterruptedException {
        if (given.tryAcquire(TimeUnit.NANOSECONDS.convert(longest), TimeUnit.NANOSECONDS)) {
            given.drainPermits();
        }
    }
}
