package dev.mantle.application.interpreter;

import dev.mantle.domain.context.ExecutionContext;
import dev.mantle.domain.definition.Step;
import dev.mantle.domain.journal.StepPath;
import java.util.List;
import java.util.function.Supplier;

/** Where a step or a list of steps runs: its path, what it can read, and what can stop it. */
record StepFrame(StepPath path, ExecutionContext context, CancelScope stop) {
    StepFrame at(StepPath other) {
        return new StepFrame(other, context, stop);
    }

    StepFrame with(ExecutionContext other) {
        return new StepFrame(path, other, stop);
    }

    StepFrame under(CancelScope other) {
        return new StepFrame(path, context, other);
    }

    StepFrame seeing(Supplier<List<Step>> steps) {
        return with(context.seeing(steps));
    }
}
