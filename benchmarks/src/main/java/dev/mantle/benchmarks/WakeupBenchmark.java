package dev.mantle.benchmarks;

import com.google.common.util.concurrent.Uninterruptibles;
import com.zaxxer.hikari.HikariDataSource;
import dev.mantle.application.Mantle;
import dev.mantle.application.MantleBuilder;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.postgres.PostgresModule;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The time from an event on one node to the step that it lets run on another: with wake-ups, and by polling alone. */
final class WakeupBenchmark implements Benchmark {
    private static final int WARM_UP = 100;
    private static final int SAMPLES = 100;
    private static final int POLLING_SAMPLES = 9;
    private static final double TARGET_MILLIS = 20;

    /** So that no event is found by a poll that the one before it caused. */
    private static final Duration PAUSE = Duration.ofMillis(20);

    private final BlockingQueue<Long> stepTimes = new LinkedBlockingQueue<>();

    @Override
    public void run(BenchmarkDatabase server, BenchmarkReport report) {
        Map<String, Double> woken = measure(server, server.mantle(), WARM_UP, SAMPLES);
        Map<String, Double> polled;
        try (HikariDataSource pool = server.pool(10)) {
            polled = measure(server, Mantle.builder().with(PostgresModule.using(pool)), 0, POLLING_SAMPLES);
        }
        woken.forEach((event, millis) -> report.line(
                "from %-14s %5.1f ms with wake-ups, and %3.0f ms by polling",
                event, millis, polled.getOrDefault(event, Double.NaN)));
        report.target("every median under 20 ms", Collections.max(woken.values()) < TARGET_MILLIS);
    }

    /** Each node has an action that the other lacks, which decides where an execution runs. */
    private Map<String, Double> measure(BenchmarkDatabase server, MantleBuilder receiving, int warmUp, int samples) {
        Semaphore childMayEnd = new Semaphore(0);
        try (Mantle receiver = receiving
                        .action("receiver/step", call -> {
                            stepTimes.add(System.nanoTime());
                            return Map.of();
                        })
                        .start();
                Mantle sender = server.mantle()
                        .action("sender/step", call -> {
                            childMayEnd.acquire();
                            return Map.of();
                        })
                        .start()) {
            sender.workflows().applyText("{name: child, steps: [{name: work, action: sender/step}]}");
            String next = "{name: next, action: receiver/step}]}";
            receiver.workflows().applyText("{name: started, steps: [" + next);
            receiver.workflows()
                    .applyText("{name: gated, sequential: true, steps: [{name: gate, action: flow/approval}, " + next);
            receiver.workflows()
                    .applyText(
                            "{name: parent, sequential: true, steps: [{name: call, action: workflow/run, params: {workflow: child}}, "
                                    + next);

            Map<String, Supplier<Double>> events = new LinkedHashMap<>();
            events.put("a start:", () -> millisToStep(() -> sender.executions().start("started", Map.of())));
            events.put("an approval:", () -> {
                ExecutionId id = receiver.executions().start("gated", Map.of()).id();
                awaitCondition(() -> receiver.executions().get(id).status() == ExecutionStatus.WAITING);
                return millisToStep(() -> sender.executions().approve(id, null, ""));
            });
            events.put("a child's end:", () -> {
                receiver.executions().start("parent", Map.of());
                awaitCondition(childMayEnd::hasQueuedThreads);
                return millisToStep(childMayEnd::release);
            });
            Map<String, Double> medians = new LinkedHashMap<>();
            events.forEach((event, sample) -> medians.put(
                    event,
                    LoadGenerator.median(Stream.generate(sample)
                            .limit(warmUp + samples)
                            .toList()
                            .subList(warmUp, warmUp + samples))));
            return medians;
        }
    }

    private double millisToStep(Runnable event) {
        Uninterruptibles.sleepUninterruptibly(PAUSE);
        long began = System.nanoTime();
        event.run();
        return (double) (Uninterruptibles.takeUninterruptibly(stepTimes) - began) / 1e6;
    }

    private static void awaitCondition(BooleanSupplier condition) {
        while (!condition.getAsBoolean()) {
            Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(1));
        }
    }
}
