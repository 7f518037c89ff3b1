package dev.mantle.cli.release1;

import dev.mantle.application.Mantle;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionQuery;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.trigger.Trigger;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Finds executions and waits for them. It uses no test library, since release 1's jars hold none. */
record Executions(Mantle mantle) {
    private static final Duration MAX_WAIT = Duration.ofSeconds(60);

    /** Oldest first. */
    List<Execution> of(String workflow) {
        return mantle.history().list(ExecutionQuery.latest(100).ofWorkflow(workflow)).stream()
                .sorted(Comparator.comparing(ExecutionSummary::createdAt))
                .map(summary -> mantle.executions().get(summary.id()))
                .toList();
    }

    Trigger trigger(String type) {
        return mantle.triggers().active(type).get(0);
    }

    Execution awaitEnd(Execution execution) {
        return mantle.executions().await(execution.id(), MAX_WAIT);
    }

    Execution awaitWaiting(Execution execution) {
        await(
                execution.workflow() + " to wait",
                () -> mantle.executions().get(execution.id()).status() == ExecutionStatus.WAITING);
        return execution;
    }

    List<Execution> awaitCount(String workflow, int count) {
        await(count + " executions of " + workflow, () -> of(workflow).size() >= count);
        return of(workflow);
    }

    static void await(String what, BooleanSupplier condition) {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - start > MAX_WAIT.toNanos()) {
                throw new IllegalStateException("waited in vain for " + what);
            }
            LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
        }
    }
}
