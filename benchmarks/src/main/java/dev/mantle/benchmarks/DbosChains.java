package dev.mantle.benchmarks;

import com.zaxxer.hikari.HikariDataSource;
import dev.dbos.transact.DBOS;
import dev.dbos.transact.config.DBOSConfig;
import dev.dbos.transact.workflow.Workflow;
import java.util.HashMap;
import java.util.concurrent.atomic.AtomicLong;

/** Runs the chain on DBOS Transact, called on the caller's thread, which is its quickest way. */
public final class DbosChains implements AutoCloseable {
    private final HikariDataSource pool;
    private final DBOS dbos;
    private final Workflows workflows;
    private final AtomicLong done;

    DbosChains(BenchmarkDatabase server, int poolSize, AtomicLong done) {
        this.done = done;
        pool = server.pool(poolSize);
        dbos = new DBOS(DBOSConfig.defaults("benchmark").withDataSource(pool).withAppVersion("1"));
        workflows = dbos.registerProxy(Workflows.class, new Steps(dbos));
        dbos.launch();
    }

    void runOne() {
        BenchmarkReport.require("the chain's result", (long) ChainWorkload.STEPS, workflows.chain());
        done.incrementAndGet();
    }

    /** Checks that every step that was run has its row, and tells how many steps that is. */
    long checkRows(BenchmarkDatabase server) {
        long steps = done.get() * ChainWorkload.STEPS;
        BenchmarkReport.require(
                "DBOS's completed workflows",
                done.get(),
                server.count("dbos.workflow_status where status = 'SUCCESS'"));
        BenchmarkReport.require("DBOS's step results", steps, server.count("dbos.operation_outputs"));
        return steps;
    }

    @Override
    public void close() {
        dbos.close();
        pool.close();
    }

    /** DBOS calls workflows through an interface. */
    public interface Workflows {
        long chain();
    }

    /** The chain. */
    public record Steps(DBOS dbos) implements Workflows {
        @Override
        @Workflow
        public long chain() {
            long number = 0;
            for (int step = 1; step <= ChainWorkload.STEPS; step++) {
                long previous = number;
                number = ChainWorkload.numberIn(
                        dbos.runStep(() -> new HashMap<>(ChainWorkload.step(previous)), "s" + step));
            }
            return number;
        }
    }
}
