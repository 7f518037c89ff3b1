package dev.mantle.benchmarks;

import dev.mantle.application.Mantle;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;

/** Executions of one step are enqueued while no worker runs, and then drained by two, on Mantle and on a DBOS queue. */
final class QueueBenchmark implements Benchmark {
    private static final int EXECUTIONS = 20_000;
    private static final int TRIAL_EXECUTIONS = 2_000;
    private static final int WARM_UP_ROUNDS = 2;
    private static final List<Integer> POOL_SIZES = List.of(4, 8, 16);
    private static final List<Integer> WORKER_CONCURRENCIES = List.of(0, 256);

    private long dbosSteps;
    private long mantleSteps;

    @Override
    public void run(BenchmarkDatabase server, BenchmarkReport report) throws Exception {
        onDbos(server, new DbosTasks.Settings(8, 0), 3 * TRIAL_EXECUTIONS);
        Map<DbosTasks.Settings, Long> trials = new LinkedHashMap<>();
        for (int poolSize : POOL_SIZES) {
            for (int concurrency : WORKER_CONCURRENCIES) {
                DbosTasks.Settings settings = new DbosTasks.Settings(poolSize, concurrency);
                trials.put(
                        settings,
                        Math.round(onDbos(server, settings, TRIAL_EXECUTIONS).overall()));
            }
        }
        report.line("DBOS's executions a second by its settings: %s", trials);
        DbosTasks.Settings best =
                Collections.max(trials.entrySet(), Map.Entry.comparingByValue()).getKey();
        for (int round = 0; round < WARM_UP_ROUNDS; round++) {
            onMantle(server, EXECUTIONS);
        }

        Rates dbos = onDbos(server, best, EXECUTIONS);
        Rates mantle = onMantle(server, EXECUTIONS);
        MantleTasks.checkRows(server, mantleSteps, dbosSteps);
        report.line("DBOS (%s): %s", best, dbos);
        report.line("Mantle: %s", mantle);
        report.line(
                "Mantle enqueues %.1f times as fast, drains %.1f times as fast, and does both %.1f times as fast",
                mantle.enqueued() / dbos.enqueued(),
                mantle.drained() / dbos.drained(),
                mantle.overall() / dbos.overall());
        report.target("at least 3 times DBOS, enqueued and drained", mantle.overall() >= 3 * dbos.overall());
    }

    @SuppressWarnings("try") // The workers need only be running.
    private Rates onDbos(BenchmarkDatabase server, DbosTasks.Settings settings, int count) throws InterruptedException {
        Drain drain = new Drain(count);
        double enqueued;
        try (DbosTasks client = new DbosTasks(server, settings, false, drain::stepRan)) {
            enqueued = enqueue(count, client::enqueue);
        }
        drain.requireNotBegun();
        dbosSteps += count;
        try (DbosTasks first = new DbosTasks(server, settings, true, drain::stepRan);
                DbosTasks second = new DbosTasks(server, settings, true, drain::stepRan)) {
            return new Rates(enqueued, drain.rate(server, "dbos.workflow_status where status = 'PENDING'"));
        }
    }

    @SuppressWarnings("try") // The workers need only be running.
    private Rates onMantle(BenchmarkDatabase server, int count) throws InterruptedException {
        Drain drain = new Drain(count);
        double enqueued;
        try (Mantle client = MantleTasks.start(server, false, drain::stepRan)) {
            enqueued = enqueue(count, () -> client.executions().start("task", Map.of("n", 0)));
        }
        drain.requireNotBegun();
        mantleSteps += count;
        try (Mantle first = MantleTasks.start(server, true, drain::stepRan);
                Mantle second = MantleTasks.start(server, true, drain::stepRan)) {
            return new Rates(enqueued, drain.rate(server, "mantle.unfinished_executions"));
        }
    }

    private static double enqueue(int count, Runnable one) {
        return count * 1e3 / LoadGenerator.millis(() -> LoadGenerator.repeat(ChainBenchmark.CALLERS, count, one));
    }

    /** Times a drain from its first step, so that starting the workers does not count, to its last commit. */
    private static final class Drain {
        private final int count;
        private final CountDownLatch left;
        private final AtomicLong began = new AtomicLong();

        Drain(int count) {
            this.count = count;
            this.left = new CountDownLatch(count);
        }

        void stepRan() {
            began.compareAndSet(0, System.nanoTime());
            left.countDown();
        }

        void requireNotBegun() {
            BenchmarkReport.require("the steps that wait for the workers", (long) count, left.getCount());
        }

        double rate(BenchmarkDatabase server, String unfinished) throws InterruptedException {
            left.await();
            server.await(0, unfinished);
            return count * 1e9 / (double) (System.nanoTime() - began.get());
        }
    }

    /** In executions a second. */
    private record Rates(double enqueued, double drained) {
        double overall() {
            return 1 / (1 / enqueued + 1 / drained);
        }

        @Override
        public String toString() {
            return String.format(
                    Locale.ROOT,
                    "%,.0f enqueued, %,.0f drained and %,.0f overall a second",
                    enqueued,
                    drained,
                    overall());
        }
    }
}
