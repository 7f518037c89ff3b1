package dev.mantle.application.interpreter;

import dev.mantle.domain.definition.Workflow;
import dev.mantle.domain.execution.StepExecution;
import dev.mantle.domain.journal.ExecutionOutcome;
import dev.mantle.domain.store.Checkpoint;
import dev.mantle.domain.store.Signal;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** One stay of an execution on this node: from its claim until it ends, waits or is given up. */
public final class ExecutionRun {
    private final Run run;
    private final WorkflowExecutor executor;

    ExecutionRun(Workflow workflow, Run run) {
        this.run = run;
        this.executor = new WorkflowExecutor(workflow, run);
    }

    /**
     * Walks as far as it can, and commits how it leaves.
     *
     * @return nothing if this node no longer held the execution
     */
    public Optional<Checkpoint.Exit> proceed() {
        return run.scheduler().inTurn(() -> {
            Checkpoint.Exit leave = walk();
            run.scheduler().suspend();
            return run.recorder().leave(leave) ? Optional.of(leave) : Optional.empty();
        });
    }

    /** The steps as they stand. */
    public List<StepExecution> steps() {
        return run.scheduler().inTurn(run.journal()::view);
    }

    /** Takes in signals. Those that come too late are not acknowledged, and so wake the execution again. */
    public void deliver(List<Signal> signals) {
        run.scheduler().runInTurn(() -> {
            if (run.scheduler().isSuspended()) {
                return;
            }
            for (Signal signal : signals) {
                if (run.inbox().add(signal)) {
                    run.recorder().acknowledge(signal.key());
                }
            }
            run.inbox()
                    .find(Signal.CANCEL)
                    .ifPresent(cancel -> executor.overrule(ExecutionOutcome.cancelled(cancel.actor(), run.now())));
        });
    }

    /** Makes the execution fail without running another step, other than those of its last hooks. */
    public void forceFailure(String error) {
        run.scheduler().runInTurn(() -> executor.overrule(ExecutionOutcome.failed(error, run.now())));
    }

    /** Lets running steps finish, and then gives the execution back. */
    public void drain() {
        run.scheduler().runInTurn(run.scheduler()::suspend);
    }

    /** Stops running steps, and records nothing more of them. */
    public void halt() {
        run.scheduler().runInTurn(run::halt);
    }

    private Checkpoint.Exit walk() {
        try {
            ExecutionOutcome outcome = executor.run();
            return new Checkpoint.End(outcome.status(), outcome.outputs(), outcome.error(), outcome.actor(), run.now());
        } catch (Suspension suspended) {
            Instant now = run.now();
            return run.scheduler()
                    .idleUntil()
                    .map(until -> new Checkpoint.Release(true, until.equals(Instant.MAX) ? null : until, now))
                    .orElseGet(() -> new Checkpoint.Release(false, now, now));
        }
    }
}
