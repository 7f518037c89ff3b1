package dev.mantle.benchmarks;

import com.zaxxer.hikari.HikariDataSource;
import dev.dbos.transact.DBOS;
import dev.dbos.transact.StartWorkflowOptions;
import dev.dbos.transact.config.DBOSConfig;
import dev.dbos.transact.workflow.Queue;
import dev.dbos.transact.workflow.Workflow;
import dev.dbos.transact.workflow.WorkflowHandle;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.UUID;

/** One DBOS Transact process with a workflow of one step, and one that starts many of those as its children. */
public final class DbosTasks implements AutoCloseable {
    private static final String QUEUE = "tasks";

    /** The default is a second. */
    private static final Duration QUEUE_POLL_INTERVAL = Duration.ofMillis(10);

    private final HikariDataSource pool;
    private final DBOS dbos;
    private final Steps steps;

    /** @param drains whether it takes work from the queue, or only adds to it */
    DbosTasks(BenchmarkDatabase server, Settings settings, boolean drains, Runnable onStep) {
        pool = server.pool(settings.poolSize());
        dbos = new DBOS(DBOSConfig.defaults("benchmark")
                .withDataSource(pool)
                .withAppVersion("1")
                .withExecutorId(UUID.randomUUID().toString())
                .withListenQueue(drains ? QUEUE : "none"));
        steps = new Steps(dbos, onStep);
        dbos.registerQueues(
                new Queue(QUEUE)
                        .withPollingInterval(QUEUE_POLL_INTERVAL)
                        .withWorkerConcurrency(settings.workerConcurrency() > 0 ? settings.workerConcurrency() : null),
                new Queue("none"));
        dbos.launch();
    }

    void enqueue() {
        dbos.startWorkflow(() -> steps.proxy.task(0), new StartWorkflowOptions().withQueue(QUEUE));
    }

    /** Gives the sum of the children's results. */
    long fanOut(int children, boolean throughQueue) {
        return steps.proxy.fanOut(children, throughQueue);
    }

    @Override
    public void close() {
        dbos.close();
        pool.close();
    }

    /** @param workerConcurrency 0 for no limit */
    record Settings(int poolSize, int workerConcurrency) {
        @Override
        public String toString() {
            return "pool " + poolSize + (workerConcurrency > 0 ? " and " + workerConcurrency + " at a time" : "");
        }
    }

    /** DBOS calls workflows through an interface. */
    public interface Workflows {
        long task(long number);

        long fanOut(int children, boolean throughQueue);
    }

    /** The workflows. */
    public static final class Steps implements Workflows {
        private final DBOS dbos;
        private final Runnable onStep;
        private final Workflows proxy;

        private Steps(DBOS dbos, Runnable onStep) {
            this.dbos = dbos;
            this.onStep = onStep;
            this.proxy = dbos.registerProxy(Workflows.class, this);
        }

        @Override
        @Workflow
        public long task(long number) {
            return ChainWorkload.numberIn(dbos.runStep(
                    () -> {
                        onStep.run();
                        return new HashMap<>(ChainWorkload.step(number));
                    },
                    "work"));
        }

        @Override
        @Workflow
        public long fanOut(int children, boolean throughQueue) {
            StartWorkflowOptions options =
                    throughQueue ? new StartWorkflowOptions().withQueue(QUEUE) : new StartWorkflowOptions();
            List<WorkflowHandle<Long, RuntimeException>> started = new ArrayList<>();
            for (long child = 0; child < children; child++) {
                long number = child;
                started.add(dbos.startWorkflow(() -> proxy.task(number), options));
            }
            return started.stream().mapToLong(WorkflowHandle::getResult).sum();
        }
    }
}
