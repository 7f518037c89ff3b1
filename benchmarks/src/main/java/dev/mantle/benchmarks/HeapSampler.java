package dev.mantle.benchmarks;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** Measures the peak heap that is in use after a full collection. */
final class HeapSampler implements AutoCloseable {
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private final AtomicLong peak = new AtomicLong();
    private final Future<?> sampling;

    HeapSampler(Duration interval) {
        sampling = timer.scheduleWithFixedDelay(this::sample, 0, interval.toMillis(), TimeUnit.MILLISECONDS);
    }

    static double liveMegabytes() {
        return liveBytes() / 1e6;
    }

    double peakMegabytes() {
        sample();
        return (double) peak.get() / 1e6;
    }

    private void sample() {
        peak.accumulateAndGet((long) liveBytes(), Math::max);
    }

    private static double liveBytes() {
        System.gc();
        return (double) ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                .sum();
    }

    @Override
    public void close() {
        sampling.cancel(false);
        timer.shutdownNow();
    }
}
