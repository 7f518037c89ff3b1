package dev.mantle.benchmarks;

import dev.mantle.application.Mantle;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** Runs the chain on Mantle, with an application's action and the audit trail. */
final class MantleChains implements AutoCloseable {
    private final BenchmarkDatabase server;
    private final Mantle mantle;
    private final AtomicLong done = new AtomicLong();

    MantleChains(BenchmarkDatabase server) {
        this.server = server;
        mantle = server.mantle()
                .action("bench/step", call -> ChainWorkload.step(ChainWorkload.numberIn(call.params())))
                .start();
        StringBuilder yaml = new StringBuilder(
                "name: chain\noutputs: {n: '{{ steps.s" + ChainWorkload.STEPS + ".output.n }}'}\nsteps:\n");
        for (int step = 1; step <= ChainWorkload.STEPS; step++) {
            String previous = step == 1 ? "0" : "'{{ steps.s" + (step - 1) + ".output.n }}'";
            yaml.append("  - {name: s" + step + ", action: bench/step, params: {n: " + previous + "}}\n");
        }
        mantle.workflows().applyText(yaml.toString());
    }

    Mantle engine() {
        return mantle;
    }

    void runOne() {
        BenchmarkReport.require(
                "the chain's result",
                (long) ChainWorkload.STEPS,
                mantle.executions().run("chain", Map.of()).outputs().get("n"));
        done.incrementAndGet();
    }

    void startOne() {
        mantle.executions().start("chain", Map.of());
        done.incrementAndGet();
    }

    /** Checks that every step that was run has its rows, and tells how many steps that is. */
    long checkRows() {
        long steps = done.get() * ChainWorkload.STEPS;
        BenchmarkReport.require(
                "Mantle's completed executions",
                done.get(),
                server.count("mantle.workflow_executions where workflow = 'chain' and status = 'completed'"));
        BenchmarkReport.require(
                "Mantle's step results", steps, server.count("mantle.journal_entries where kind = 'completed'"));
        BenchmarkReport.require(
                "Mantle's audit events of steps",
                2 * steps,
                server.count("mantle.audit_events where action in ('step.started', 'step.completed')"));
        return steps;
    }

    /** Of all tables and indexes, without the one that holds an execution only until it ends. */
    long bytesForEachChain() {
        return Long.parseLong(server.text("""
                select sum(pg_total_relation_size(oid)) from pg_class
                where relnamespace = 'mantle'::regnamespace and relkind = 'r' and relname <> 'unfinished_executions'""")) / done.get();
    }

    @Override
    public void close() {
        mantle.close();
    }
}
