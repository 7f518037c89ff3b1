package dev.mantle.benchmarks;

import dev.mantle.application.Mantle;
import dev.mantle.triggers.TriggersModule;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** The time from the last step of one workflow to the first step of the one that its end triggers. */
final class TriggerLatencyBenchmark implements Benchmark {
    private static final int WARM_UP = 200;
    private static final int MEASURED = 100;

    @Override
    public void run(BenchmarkDatabase server, BenchmarkReport report) throws InterruptedException {
        BlockingQueue<Long> steps = new LinkedBlockingQueue<>();
        try (Mantle mantle = server.mantle()
                .with(new TriggersModule())
                .action("bench/mark", call -> Map.of("noted", steps.add(System.nanoTime())))
                .start()) {
            mantle.workflows().applyText("name: first\nsteps: [{name: s, action: bench/mark}]");
            mantle.workflows()
                    .applyText(
                            "name: second\ntriggers: [{type: run_completed, workflow: first, rate_limit: none}]\nsteps: [{name: s, action: bench/mark}]");
            List<Double> millis = new ArrayList<>();
            while (millis.size() < WARM_UP + MEASURED) {
                TimeUnit.MILLISECONDS.sleep(millis.size() < WARM_UP ? 0 : 30);
                mantle.executions().run("first", Map.of());
                long first = steps.take();
                millis.add((double) (steps.take() - first) / 1e6);
            }
            BenchmarkReport.require(
                    "the triggered executions",
                    (long) millis.size(),
                    server.count("mantle.workflow_executions where workflow = 'second'"));
            double median = LoadGenerator.median(millis.subList(WARM_UP, millis.size()));
            report.line("from the first workflow's last step to the second's first: %.1f ms (median)", median);
            report.target("a chained workflow starts within 50 ms", median <= 50);
        }
    }
}
