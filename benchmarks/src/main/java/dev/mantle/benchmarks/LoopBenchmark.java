package dev.mantle.benchmarks;

import dev.mantle.application.Mantle;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The cost of a loop as its items grow tenfold. Each round commits one step and runs another that reads it. */
final class LoopBenchmark implements Benchmark {
    private static final int SMALL = 1_000;
    private static final int LARGE = 10_000;
    private static final int ROUNDS = 5;

    @Override
    public void run(BenchmarkDatabase server, BenchmarkReport report) {
        try (Mantle mantle = server.mantle()
                .action("bench/step", call -> ChainWorkload.step(ChainWorkload.numberIn(call.params())))
                .start()) {
            mantle.workflows().applyText("""
                    name: loop
                    inputs: {items: {type: list}}
                    steps:
                      - name: each
                        for_each: inputs.items
                        steps:
                          - {name: work, action: bench/step, params: {n: "{{ inputs.items[loop.index] }}"}}
                          - {name: keep, action: data/set, params: {n: "{{ steps.work.output.n }}"}}
                    outputs: {last: "{{ steps.each.output.results[size(inputs.items) - 1].keep.output.n }}"}
                    """);
            millis(mantle, LARGE);
            millis(mantle, LARGE);
            List<Double> small = new ArrayList<>();
            List<Double> large = new ArrayList<>();
            for (int round = 0; round < ROUNDS; round++) {
                small.add(millis(mantle, SMALL));
                large.add(millis(mantle, LARGE));
            }
            double ratio = LoadGenerator.median(large) / LoadGenerator.median(small);
            report.line(
                    "%,d items: %,.0f ms; %,d items: %,.0f ms; %.1f times as long",
                    SMALL, LoadGenerator.median(small), LARGE, LoadGenerator.median(large), ratio);
            report.target("ten times the items cost at most 12 times as much", ratio <= 12);
        }
    }

    private static double millis(Mantle mantle, int count) {
        Map<String, Object> inputs =
                Map.of("items", IntStream.range(0, count).boxed().toList());
        return LoadGenerator.millis(() -> BenchmarkReport.require(
                "the last round's result",
                (long) count,
                mantle.executions().run("loop", inputs).outputs().get("last")));
    }
}
