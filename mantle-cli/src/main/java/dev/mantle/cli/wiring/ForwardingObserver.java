package dev.mantle.cli.wiring;

import dev.mantle.application.interpreter.ExecutionObserver;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.execution.StepExecution;
import dev.mantle.domain.journal.StepPath;

/** An observer that the engine has from its start, for one that comes later. */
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
