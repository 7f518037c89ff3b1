package dev.mantle.cli.wiring;

import dev.mantle.application.interpreter.ExecutionObserver;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.execution.StepExecution;
import dev.mantle.domain.journal.StepPath;

/** Forwards to an observer that is set after the engine has started. */
final class ForwardingObserver implements ExecutionObserver {
    private volatile ExecutionObserver target = (execution, step) -> {};

    void to(ExecutionObserver observer) {
        target = observer;
    }

    @Override
    public void stepChanged(ExecutionSummary execution, StepExecution step) {
        target.stepChanged(execution, step);
    }

    @Override
    public void stepPrinted(ExecutionSummary execution, StepPath step, String line) {
        target.stepPrinted(execution, step, line);
    }
}
