package dev.mantle.application.interpreter;

import dev.mantle.application.action.WaitCancelledException;
import dev.mantle.domain.context.ExecutionContext;
import dev.mantle.domain.definition.Body;
import dev.mantle.domain.definition.Step;
import dev.mantle.domain.expression.Expression;
import dev.mantle.domain.expression.ExpressionException;
import dev.mantle.domain.journal.StepRecord;
import dev.mantle.domain.journal.StepResult;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** Runs an action's attempts, with the waits between them. */
final class ActionExecutor {
    /** However long the other side asks for. */
    private static final Duration MAX_RETRY_AFTER = Duration.ofDays(7);

    private final Run run;
    private final Step step;
    private final Body.Call call;
    private final StepFrame place;

    ActionExecutor(Run run, Step step, Body.Call call, StepFrame place) {
        this.run = run;
        this.step = step;
        this.call = call;
        this.place = place;
    }

    StepResult run() {
        while (true) {
            StepRecord record = run.journal().at(place.path());
            boolean open = record.openAttempt().isPresent();
            if (!open && !awaitTurn(record)) {
                return StepResult.CANCELLED;
            }
            int number = record.attempts() + (open ? 0 : 1);
            AttemptResult attempt = new AttemptRunner(run, step, call, place, number).run();
            StepResult result = attempt.result();
            if (!result.isFailed()
                    || !attempt.retryable()
                    || number >= call.retry().maxAttempts()) {
                return result;
            }
            try {
                if (!retryWanted(result)) {
                    return result;
                }
            } catch (ExpressionException e) {
                return StepResult.failed(
                        result.error() + " (not retried, since retry.if failed: " + e.getMessage() + ")",
                        result.output());
            }
            Duration asked = Collections.min(List.of(attempt.retryAfter(), MAX_RETRY_AFTER));
            Duration delay =
                    call.retry().delayAfter(number, ThreadLocalRandom.current().nextDouble(), asked);
            run.recorder()
                    .retrying(place.path(), number, result.error(), run.now().plus(delay));
        }
    }

    /** Waits out the back-off, if there is one, and tells whether a new attempt may begin. */
    private boolean awaitTurn(StepRecord record) {
        try {
            if (record.retryDue().isPresent()) {
                run.waits().until(record.retryDue().get(), place.stop());
            }
            run.scheduler().throwIfSuspended();
            return !place.stop().isStopped(run.now());
        } catch (WaitCancelledException stopped) {
            return false;
        }
    }

    private boolean retryWanted(StepResult failure) {
        Expression condition = call.retry().condition();
        if (condition == null) {
            return true;
        }
        ExecutionContext context =
                place.context().apart().with("error", failure.error()).with("output", failure.output());
        context.publish(step.name(), failure);
        return run.test(StepInterceptor.ExpressionPurpose.WHEN, condition, place.with(context));
    }
}
