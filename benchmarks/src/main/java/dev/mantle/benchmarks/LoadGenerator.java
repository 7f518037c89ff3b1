package dev.mantle.benchmarks;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Repeats a piece of work, and times it. */
final class LoadGenerator {
    private LoadGenerator() {}

    /** How often a second the work is done by this many callers, each starting again as soon as it has finished. */
    static double perSecond(int callers, Duration time, Runnable work) throws InterruptedException, ExecutionException {
        ExecutorService threads = Executors.newFixedThreadPool(callers);
        try {
            long began = System.nanoTime();
            Callable<Long> caller = () -> {
                long done = 0;
                for (; System.nanoTime() - began < time.toNanos(); done++) {
                    work.run();
                }
                return done;
            };
            long total = 0;
            for (Future<Long> done : threads.invokeAll(Collections.nCopies(callers, caller))) {
                total += done.get();
            }
            return total * 1e9 / (double) (System.nanoTime() - began);
        } finally {
            threads.shutdownNow();
        }
    }

    /** The same, but no more often than at this rate. Callers that fall behind catch up. */
    static double paced(int callers, Duration time, double rate, Runnable work)
            throws InterruptedException, ExecutionException {
        long began = System.nanoTime();
        AtomicLong turns = new AtomicLong();
        return perSecond(callers, time, () -> {
            LockSupport.parkNanos(began + (long) ((double) turns.getAndIncrement() * 1e9 / rate) - System.nanoTime());
            work.run();
        });
    }

    /** Has the callers do the work this many times between them. */
    static void repeat(int callers, int times, Runnable work) {
        AtomicLong left = new AtomicLong(times);
        ExecutorService threads = Executors.newFixedThreadPool(callers);
        Runnable caller = () -> {
            while (left.getAndDecrement() > 0) {
                work.run();
            }
        };
        try {
            Stream.generate(() -> CompletableFuture.runAsync(caller, threads))
                    .limit(callers)
                    .toList()
                    .forEach(CompletableFuture::join);
        } finally {
            threads.shutdownNow();
        }
    }

    static double millis(Runnable work) {
        long began = System.nanoTime();
        work.run();
        return (double) (System.nanoTime() - began) / 1e6;
    }

    static double medianMillis(int times, Runnable work) {
        return median(Stream.generate(() -> millis(work)).limit(times).toList());
    }

    static double median(List<Double> figures) {
        return figures.stream().sorted().toList().get(figures.size() / 2);
    }
}
