package dev.mantle.benchmarks;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Starts chains twice as fast as the node has just been seen to complete them, and watches its memory and its queue. */
final class OverloadBenchmark implements Benchmark {
    private static final Duration WARM_UP = Duration.ofSeconds(20);
    private static final Duration PHASE = Duration.ofSeconds(10);
    private static final int PHASES = 4;
    private static final String UNFINISHED = "mantle.unfinished_executions";

    @Override
    public void run(BenchmarkDatabase server, BenchmarkReport report) throws Exception {
        try (MantleChains chains = new MantleChains(server)) {
            LoadGenerator.perSecond(ChainBenchmark.CALLERS, WARM_UP, chains::runOne);
            double most = LoadGenerator.perSecond(ChainBenchmark.CALLERS, PHASE, chains::runOne);
            report.line("the node completes %,.0f executions a second, and is offered %,.0f", most, 2 * most);
            List<Double> heaps = new ArrayList<>();
            for (int phase = 1; phase <= PHASES; phase++) {
                heaps.add(overload(server, chains, 2 * most, report));
            }
            long queued = server.count(UNFINISHED);
            double millis = LoadGenerator.millis(() -> server.await(0, UNFINISHED));
            report.line(
                    "the last %,d were done after %.0f s; all %,d steps stored",
                    queued, millis / 1000, chains.checkRows());
            long overtaken = server.count("""
                    (select started_at, min(started_at) over (order by created_at desc) as next_start
                    from mantle.workflow_executions) e where started_at > next_start + interval '2 seconds'""");
            report.target("the surplus queues in the database", queued > most);
            report.target("none starts over 2 s behind a later one", overtaken == 0);
            report.target("the live heap grows by under 20%", heaps.get(PHASES - 1) <= 1.2 * heaps.get(0));
        }
    }

    /** Returns the peak live heap of one phase. */
    private static double overload(
            BenchmarkDatabase server, MantleChains chains, double offered, BenchmarkReport report) throws Exception {
        long before = server.count(UNFINISHED);
        try (HeapSampler heap = new HeapSampler(Duration.ofSeconds(2))) {
            double accepted = LoadGenerator.paced(256, PHASE, offered, chains::startOne);
            double megabytes = heap.peakMegabytes();
            long unfinished = server.count(UNFINISHED);
            report.line(
                    "%,6.0f accepted and %,5.0f completed a second; %,7d unfinished; %.1f MB of live heap",
                    accepted,
                    accepted - (double) (unfinished - before) / (double) PHASE.toSeconds(),
                    unfinished,
                    megabytes);
            return megabytes;
        }
    }
}
