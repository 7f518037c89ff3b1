package dev.mantle.benchmarks;

import dev.mantle.application.Mantle;

/** Mantle's side of {@link DbosTasks}. */
final class MantleTasks {
    private MantleTasks() {}

    /** Starts an engine that has the workflow {@code task}. */
    static Mantle start(BenchmarkDatabase server, boolean workers, Runnable onStep) {
        Mantle mantle = server.mantle()
                .workers(workers)
                .action("bench/step", call -> {
                    onStep.run();
                    return ChainWorkload.step(ChainWorkload.numberIn(call.params()));
                })
                .start();
        mantle.workflows().applyText("""
                name: task
                inputs: {n: {type: integer}}
                steps: [{name: work, action: bench/step, params: {n: "{{ inputs.n }}"}}]
                outputs: {n: "{{ steps.work.output.n }}"}
                """);
        return mantle;
    }

    /** Checks that each engine completed as many tasks as it ran steps, and that Mantle's have their audit events. */
    static void checkRows(BenchmarkDatabase server, long mantleSteps, long dbosSteps) {
        BenchmarkReport.require(
                "Mantle's completed tasks",
                mantleSteps,
                server.count("mantle.workflow_executions where workflow = 'task' and status = 'completed'"));
        BenchmarkReport.require(
                "Mantle's audit events of their steps",
                2 * mantleSteps,
                server.count("mantle.audit_events where resource_type = 'step_execution' and resource_id = 'work'"));
        BenchmarkReport.require(
                "DBOS's completed tasks",
                dbosSteps,
                server.count("dbos.workflow_status where name = 'task' and status = 'SUCCESS'"));
    }
}
