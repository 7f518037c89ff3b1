package dev.mantle.benchmarks;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** Mantle and DBOS Transact in turns, on one server. */
final class ChainBenchmark implements Benchmark {
    static final int CALLERS = 64;

    private static final List<Integer> POOL_SIZES = List.of(2, 4, 8, 16, 32, 64);
    private static final Duration WARM_UP = Duration.ofSeconds(30);
    private static final Duration POOL_TRIAL = Duration.ofSeconds(3);
    private static final Duration ROUND = Duration.ofSeconds(4);
    private static final int ROUNDS = 5;
    private static final int LONE_CHAINS = 150;

    /** What release 1 stores for a chain, measured in the same way. */
    private static final int RELEASE_1_BYTES = 8_730;

    private final AtomicLong dbosDone = new AtomicLong();

    @Override
    public void run(BenchmarkDatabase server, BenchmarkReport report) throws Exception {
        int poolSize = bestPoolSize(server, report);
        try (DbosChains dbos = new DbosChains(server, poolSize, dbosDone);
                MantleChains mantle = new MantleChains(server)) {
            warmUp(mantle::runOne);
            stepsPerSecond(POOL_TRIAL, dbos::runOne);
            List<Double> dbosRates = new ArrayList<>();
            List<Double> mantleRates = new ArrayList<>();
            List<Double> dbosTimes = new ArrayList<>();
            List<Double> mantleTimes = new ArrayList<>();
            for (int round = 0; round < ROUNDS; round++) {
                dbosRates.add(stepsPerSecond(ROUND, dbos::runOne));
                dbosTimes.add(LoadGenerator.medianMillis(LONE_CHAINS, dbos::runOne));
                mantleRates.add(stepsPerSecond(ROUND, mantle::runOne));
                mantleTimes.add(LoadGenerator.medianMillis(LONE_CHAINS, mantle::runOne));
            }
            describe(report, "DBOS (pool of " + poolSize + ")", dbosRates, dbosTimes, dbos.checkRows(server));
            describe(report, "Mantle", mantleRates, mantleTimes, mantle.checkRows());

            double throughput = LoadGenerator.median(mantleRates) / LoadGenerator.median(dbosRates);
            double speed = LoadGenerator.median(dbosTimes) / LoadGenerator.median(mantleTimes);
            report.line(
                    "Mantle does %.1f times the steps a second, and runs one chain %.2f times as fast",
                    throughput, speed);
            long bytes = mantle.bytesForEachChain();
            report.line("Mantle stores %,d bytes for a chain, with indexes and audit trail", bytes);
            report.target("at least 6 times DBOS's steps a second", throughput >= 6);
            report.target("one chain alone at least 1.1 times as fast as on DBOS", speed >= 1.1);
            report.target("at most half of the bytes that release 1 stores", bytes <= RELEASE_1_BYTES / 2);
        }
    }

    private int bestPoolSize(BenchmarkDatabase server, BenchmarkReport report) throws Exception {
        try (DbosChains dbos = new DbosChains(server, 16, dbosDone)) {
            warmUp(dbos::runOne);
        }
        Map<Integer, Long> rates = new LinkedHashMap<>();
        for (int size : POOL_SIZES) {
            try (DbosChains dbos = new DbosChains(server, size, dbosDone)) {
                stepsPerSecond(Duration.ofSeconds(1), dbos::runOne);
                rates.put(size, Math.round(stepsPerSecond(POOL_TRIAL, dbos::runOne)));
            }
        }
        report.line("DBOS's steps a second by pool size: %s", rates);
        return Collections.max(rates.entrySet(), Map.Entry.comparingByValue()).getKey();
    }

    /** Also warms up single chains, or the JIT would discard its code at the first one. */
    static void warmUp(Runnable chain) throws Exception {
        for (int third = 0; third < 3; third++) {
            LoadGenerator.medianMillis(LONE_CHAINS, chain);
            stepsPerSecond(WARM_UP.dividedBy(3), chain);
        }
    }

    static double stepsPerSecond(Duration time, Runnable chain) throws Exception {
        return LoadGenerator.perSecond(CALLERS, time, chain) * ChainWorkload.STEPS;
    }

    private static void describe(
            BenchmarkReport report, String engine, List<Double> rates, List<Double> times, long rows) {
        report.line(
                "%-18s %,7.0f steps/s at %d (%,.0f to %,.0f); one chain alone %.2f ms; all %,d steps stored",
                engine,
                LoadGenerator.median(rates),
                CALLERS,
                Collections.min(rates),
                Collections.max(rates),
                LoadGenerator.median(times),
                rows);
    }
}
