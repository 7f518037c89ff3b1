package dev.mantle.application.interpreter;

import dev.mantle.domain.context.ExecutionContext;
import dev.mantle.domain.definition.Step;
import dev.mantle.domain.journal.JournalState;
import dev.mantle.domain.journal.StepPath;
import dev.mantle.domain.journal.StepResult;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;

/**
 * Where a step or a list of steps runs: its path, what it can read, and what can stop it.
 *
 * @param postHookScope what can stop a {@code post} hook here: a cancel or a timeout, but not another step's result
 */
record StepFrame(
        StepPath path, ExecutionContext context, CancelScope scope, CancelScope postHookScope, ExecutionPhase phase) {
    StepFrame at(StepPath other) {
        return new StepFrame(other, context, scope, postHookScope, phase);
    }

    StepFrame with(ExecutionContext other) {
        return new StepFrame(path, other, scope, postHookScope, phase);
    }

    StepFrame under(CancelScope other) {
        return new StepFrame(path, context, other, postHookScope, phase);
    }

    StepFrame until(Instant deadline) {
        return new StepFrame(path, context, scope.nested(deadline), postHookScope.nested(deadline), phase);
    }

    /** Makes the result that the journal has at this path known to the steps that follow. */
    void publish(Step step, StepResult result, JournalState journal) {
        context.publish(step.name(), result, journal.at(path).endPosition());
    }

    /** Adds these steps to what {@code steps} holds when an expression uses it whole. */
    StepFrame seeing(Supplier<List<Step>> steps) {
        return with(context.seeing(steps));
    }
}
