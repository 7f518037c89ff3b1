package dev.mantle.benchmarks;

import dev.mantle.application.Mantle;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** One execution starts many children of one step, and collects their results, on Mantle and on DBOS in turns. */
final class FanOutBenchmark implements Benchmark {
    private static final int CHILDREN = 1_000;
    private static final long SUM = CHILDREN * (CHILDREN + 1L) / 2;
    private static final List<Integer> POOL_SIZES = List.of(4, 8, 16);
    private static final Duration WARM_UP = Duration.ofSeconds(15);
    private static final int ROUNDS = 5;

    private final AtomicLong dbosSteps = new AtomicLong();
    private final AtomicLong mantleSteps = new AtomicLong();

    @Override
    public void run(BenchmarkDatabase server, BenchmarkReport report) throws Exception {
        try (DbosTasks dbos = open(server, 8)) {
            LoadGenerator.perSecond(1, WARM_UP, () -> onDbos(dbos, false));
        }
        Map<DbosChoice, Long> trials = new LinkedHashMap<>();
        for (int poolSize : POOL_SIZES) {
            try (DbosTasks dbos = open(server, poolSize)) {
                for (boolean throughQueue : List.of(false, true)) {
                    trials.put(
                            new DbosChoice(poolSize, throughQueue),
                            Math.round(LoadGenerator.millis(() -> onDbos(dbos, throughQueue))));
                }
            }
        }
        report.line("DBOS's milliseconds by its settings: %s", trials);
        DbosChoice best =
                Collections.min(trials.entrySet(), Map.Entry.comparingByValue()).getKey();

        List<Double> dbosTimes = new ArrayList<>();
        List<Double> mantleTimes = new ArrayList<>();
        try (DbosTasks dbos = open(server, best.poolSize());
                Mantle mantle = MantleTasks.start(server, true, mantleSteps::incrementAndGet)) {
            mantle.workflows().applyText("""
                    name: fan-out
                    steps:
                      - name: each
                        for_each: lists.range(%1$d)
                        max_concurrent: %1$d
                        action: workflow/run
                        params: {workflow: task, inputs: {n: "{{ loop.item }}"}}
                    outputs: {numbers: "{{ steps.each.output.results.map(child, child.outputs.n) }}"}
                    """.formatted(CHILDREN));
            LoadGenerator.perSecond(1, WARM_UP, () -> onMantle(mantle));
            for (int round = 0; round < ROUNDS; round++) {
                dbosTimes.add(LoadGenerator.millis(() -> onDbos(dbos, best.throughQueue())));
                mantleTimes.add(LoadGenerator.millis(() -> onMantle(mantle)));
            }
        }
        MantleTasks.checkRows(server, mantleSteps.get(), dbosSteps.get());
        // DBOS polls for a child's result, which makes its times vary, so it is credited with the better figure.
        double dbosTime = Math.min(
                LoadGenerator.median(dbosTimes),
                Collections.min(trials.values()).doubleValue());
        double speed = dbosTime / LoadGenerator.median(mantleTimes);
        report.line(
                "%,d children take %,.0f ms on DBOS (%s) and %,.0f ms on Mantle: %.1f times as fast",
                CHILDREN, dbosTime, best, LoadGenerator.median(mantleTimes), speed);
        report.target("at least 3 times as fast as DBOS", speed >= 3);
    }

    private DbosTasks open(BenchmarkDatabase server, int poolSize) {
        return new DbosTasks(server, new DbosTasks.Settings(poolSize, 0), true, dbosSteps::incrementAndGet);
    }

    private static void onDbos(DbosTasks dbos, boolean throughQueue) {
        BenchmarkReport.require("the sum of DBOS's results", SUM, dbos.fanOut(CHILDREN, throughQueue));
    }

    private static void onMantle(Mantle mantle) {
        Object numbers = mantle.executions().run("fan-out", Map.of()).outputs().get("numbers");
        BenchmarkReport.require(
                "the sum of Mantle's results",
                SUM,
                numbers instanceof List<?> list
                        ? list.stream().mapToLong(Long.class::cast).sum()
                        : null);
    }

    private record DbosChoice(int poolSize, boolean throughQueue) {
        @Override
        public String toString() {
            return "pool " + poolSize + (throughQueue ? " through a queue" : "");
        }
    }
}
