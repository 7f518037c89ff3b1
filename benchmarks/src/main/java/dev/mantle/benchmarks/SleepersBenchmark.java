package dev.mantle.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.mantle.application.Mantle;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;

/** Puts 100,000 executions to sleep for a day, watches what they cost, and then moves the clock to wake them. */
final class SleepersBenchmark implements Benchmark {
    private static final int SLEEPERS = 100_000;
    private static final int CALLERS = 64;
    private static final Duration OBSERVATION_TIME = Duration.ofSeconds(20);

    /** PostgreSQL's statistics lag by about this much. */
    private static final Duration STATISTICS_DELAY = Duration.ofSeconds(11);

    private final AtomicReference<Duration> skipped = new AtomicReference<>(Duration.ZERO);

    @Override
    public void run(BenchmarkDatabase server, BenchmarkReport report) throws Exception {
        InstantSource time = () -> Instant.now().plus(requireNonNull(skipped.get()));
        try (Mantle mantle =
                server.mantle().clock(time.withZone(ZoneOffset.UTC)).start()) {
            mantle.workflows().applyText("""
                    name: sleeper
                    steps: [{name: nap, action: flow/sleep, params: {duration: 24h}}]
                    """);
            IdleCost none = watch(server);
            double toSleep = LoadGenerator.millis(() -> {
                LoadGenerator.repeat(
                        CALLERS, SLEEPERS, () -> mantle.executions().start("sleeper", Map.of()));
                server.await(SLEEPERS, "mantle.unfinished_executions where status = 'waiting'");
            });
            // Vacuums now, so that autovacuum's reads are not counted as the cost of sleeping executions.
            server.text("vacuum analyze");
            IdleCost many = watch(server);
            skipped.set(Duration.ofDays(1));
            double toWake = LoadGenerator.millis(() -> server.await(0, "mantle.unfinished_executions"));
            BenchmarkReport.require(
                    "the completed executions",
                    (long) SLEEPERS,
                    server.count("mantle.workflow_executions where status = 'completed'"));
            none.print("none asleep", report);
            many.print("100,000 asleep", report);
            report.line(
                    "all were asleep after %.0f s; due at once, all had completed after %.0f s",
                    toSleep / 1000, toWake / 1000);
            report.target("in a heap of 256 MB", Runtime.getRuntime().maxMemory() <= 256 << 20);
            report.target("no thread for a sleeper", many.threads() < SLEEPERS / 100);
            report.target("the database reads under 200 pages a second", many.pages() < 200);
        }
    }

    private static IdleCost watch(BenchmarkDatabase server) throws InterruptedException {
        TimeUnit.MILLISECONDS.sleep(STATISTICS_DELAY.toMillis());
        // Only the engine's own tables count, since each connection made to ask reads the catalog.
        String pages = """
                select sum(heap_blks_hit + heap_blks_read + coalesce(idx_blks_hit + idx_blks_read, 0))
                from pg_statio_user_tables where schemaname = 'mantle'""";
        long before = Long.parseLong(server.text(pages));
        TimeUnit.MILLISECONDS.sleep(OBSERVATION_TIME.toMillis());
        return new IdleCost(
                (double) (Long.parseLong(server.text(pages)) - before) / (double) OBSERVATION_TIME.toSeconds(),
                HeapSampler.liveMegabytes(),
                ManagementFactory.getThreadMXBean().getThreadCount());
    }

    private record IdleCost(double pages, double megabytes, int threads) {
        void print(String when, BenchmarkReport report) {
            report.line(
                    "%-15s %.1f MB of live heap, %d threads, %.0f pages read a second",
                    when, megabytes, threads, pages);
        }
    }
}
