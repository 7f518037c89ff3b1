package dev.mantle.application.interpreter;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.mantle.application.action.WaitCancelledException;
import dev.mantle.application.concurrent.Futures;
import dev.mantle.domain.context.ExecutionContext;
import dev.mantle.domain.definition.Body;
import dev.mantle.domain.definition.RetryPolicy;
import dev.mantle.domain.definition.Step;
import dev.mantle.domain.expression.Expression;
import dev.mantle.domain.expression.ExpressionException;
import dev.mantle.domain.journal.StepRecord;
import dev.mantle.domain.journal.StepResult;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;

/** Runs an action's attempts, with the waits between them. */
final class ActionStepExecutor {
    /** Caps the wait that the other side asks for. */
    private static final Duration MAX_RETRY_AFTER = Duration.ofDays(7);

    private final JournalRecorder recorder;
    private final BranchScheduler scheduler;
    private final StepWaits waits;
    private final ExpressionEvaluator expressions;
    private final AttemptRunner attempts;

    ActionStepExecutor(
            JournalRecorder recorder,
            BranchScheduler scheduler,
            StepWaits waits,
            ExpressionEvaluator expressions,
            AttemptRunner attempts) {
        this.recorder = recorder;
        this.scheduler = scheduler;
        this.waits = waits;
        this.expressions = expressions;
        this.attempts = attempts;
    }

    CompletableFuture<StepResult> run(Step step, Body.Call call, StepFrame frame) {
        return Futures.repeatUntilPresent(() -> scheduler.whenReady(() -> backOffAndAttempt(step, call, frame)));
    }

    /** Gives the step's result, or nothing if another attempt is to follow. */
    private CompletableFuture<Optional<StepResult>> backOffAndAttempt(Step step, Body.Call call, StepFrame frame) {
        Optional<Instant> due = recorder.journal().at(frame.path()).retryDue();
        if (due.isEmpty()) {
            return attempt(step, call, frame);
        }
        return Futures.catching(
                () -> waits.until(due.get(), frame.path(), frame.scope())
                        .thenCompose(unused -> scheduler.whenReady(() -> attempt(step, call, frame))),
                WaitCancelledException.class,
                stopped -> completedFuture(Optional.of(StepResult.CANCELLED)));
    }

    private CompletableFuture<Optional<StepResult>> attempt(Step step, Body.Call call, StepFrame frame) {
        StepRecord record = recorder.journal().at(frame.path());
        Optional<Instant> open = record.openAttempt();
        if (open.isEmpty() && frame.scope().isStopped(recorder.now())) {
            return completedFuture(Optional.of(StepResult.CANCELLED));
        }
        StepAttempt attempt = new StepAttempt(
                step,
                call,
                frame,
                record.attempts() + (open.isPresent() ? 0 : 1),
                open.orElseGet(recorder::now),
                open.isPresent());
        return attempts.run(attempt).thenApply(ended -> resultOrRetry(attempt, ended));
    }

    private Optional<StepResult> resultOrRetry(StepAttempt attempt, AttemptResult ended) {
        StepResult result = ended.result();
        RetryPolicy retry = attempt.call().retry();
        try {
            if (!result.isFailed()
                    || !ended.retryable()
                    || attempt.number() >= retry.maxAttempts()
                    || !retryWanted(attempt, result)) {
                return Optional.of(result);
            }
        } catch (ExpressionException e) {
            return Optional.of(StepResult.failed(
                    result.error() + " (not retried, since retry.if failed: " + e.getMessage() + ")", result.output()));
        }
        Duration asked = Collections.min(List.of(ended.retryAfter(), MAX_RETRY_AFTER));
        Duration delay =
                retry.delayAfter(attempt.number(), ThreadLocalRandom.current().nextDouble(), asked);
        recorder.retrying(
                attempt.path(), attempt.number(), result.error(), recorder.now().plus(delay));
        return Optional.empty();
    }

    private boolean retryWanted(StepAttempt attempt, StepResult failure) {
        Expression condition = attempt.call().retry().condition();
        if (condition == null) {
            return true;
        }
        ExecutionContext context =
                attempt.frame().context().apart().with("error", failure.error()).with("output", failure.output());
        context.publish(attempt.step().name(), failure, 0);
        return expressions.test(
                StepInterceptor.ExpressionPurpose.WHEN,
                condition,
                attempt.frame().with(context));
    }
}
