package dev.mantle.application.interpreter;

import dev.mantle.application.action.ActionRegistry;
import dev.mantle.application.action.WaitCancelledException;
import dev.mantle.application.credential.SecretMask;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.NotFoundException;
import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.definition.Body;
import dev.mantle.domain.definition.Step;
import dev.mantle.domain.expression.ExpressionException;
import dev.mantle.domain.expression.ExpressionScope;
import dev.mantle.domain.journal.StepResult;
import dev.mantle.domain.value.Durations;
import dev.mantle.domain.value.Limits;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes one attempt at an action, or takes up one that the journal shows as open. */
final class AttemptRunner {
    private final Run run;
    private final Step step;
    private final Body.Call call;
    private final StepFrame place;
    private final int number;
    private final boolean reopened;
    private final Instant began;

    AttemptRunner(Run run, Step step, Body.Call call, StepFrame place, int number) {
        this.run = run;
        this.step = step;
        this.call = call;
        this.place = place;
        this.number = number;
        Optional<Instant> open = run.journal().at(place.path()).openAttempt();
        this.reopened = open.isPresent();
        this.began = open.orElseGet(run::now);
    }

    AttemptResult run() {
        // now() is the attempt's journaled start, so an attempt that is made again has the same params.
        ExpressionScope scope = run.scope(call.params(), place, number, began);
        StepInterceptor.AttemptChoice direction = run.services()
                .runner()
                .beforeAttempt(new StepInterceptor.UpcomingAttempt(
                        run.execution().summary(), step, call, place.path(), number, scope));
        if (direction instanceof StepInterceptor.UseResult answer) {
            if (answer.result().ran()) {
                recordStart(Map.of());
            }
            return new AttemptResult(answer.result(), answer.retryable(), Duration.ZERO);
        }
        ActionRegistry.Registered action;
        Map<String, @Nullable Object> params;
        try {
            action = run.services().actions().get(call.action());
            params = ParamRenderer.render(
                    action.declaration(),
                    ((StepInterceptor.CallAction) direction).params(),
                    scope,
                    run.services().json());
        } catch (InvalidInputException | ActionException e) {
            return refuse(call.action() + ": " + e.getMessage());
        } catch (ExpressionException | NotFoundException e) {
            return refuse(e.getMessage());
        }
        return action instanceof ActionRegistry.Flow flow
                ? steer(flow, params)
                : perform((ActionRegistry.Plain) action, params);
    }

    private AttemptResult refuse(String error) {
        recordStart(Map.of());
        return AttemptResult.permanentFailure(error);
    }

    private AttemptResult steer(ActionRegistry.Flow flow, Map<String, @Nullable Object> params) {
        recordStart(ParamRenderer.shown(params, run.services().json()));
        CancelScope stop = limit(began, flow.declaration());
        Limits limits = run.services().settings().limits();
        try {
            return AttemptResult.returned(
                    call.action(),
                    flow.action().run(new FlowInvocation(run, place.under(stop), number, began, params)),
                    SecretMask.NONE,
                    limits);
        } catch (WaitCancelledException ended) {
            return cutShort(stop, flow.declaration());
        } catch (ActionException e) {
            return AttemptResult.threw(call.action(), e, SecretMask.NONE, limits);
        } catch (NotFoundException | InvalidInputException e) {
            return AttemptResult.permanentFailure(call.action() + ": " + e.getMessage());
        }
    }

    private AttemptResult perform(ActionRegistry.Plain plain, Map<String, @Nullable Object> params) {
        run.scheduler().throwIfSuspended();
        if (reopened && place.stop().isAborted(run.now())) {
            return AttemptResult.of(StepResult.CANCELLED);
        } else if (reopened && call.failOnInterrupt()) {
            return AttemptResult.permanentFailure(
                    call.action()
                            + ": interrupted with its outcome unknown, and not run again since the step says on_interrupt: fail");
        }
        boolean pure = plain.declaration().isPure();
        run.recorder()
                .started(
                        place.path(),
                        number,
                        pure
                                ? Map.of()
                                : ParamRenderer.shown(params, run.services().json()),
                        reopened ? run.now() : began);
        if (!pure) {
            run.recorder().commit();
        }
        CancelScope stop = limit(run.now(), plain.declaration());
        ActionInvocation.Request request = new ActionInvocation.Request(
                call.action(), call.credential(), place.under(stop), number, params, "", step.timeout() != null);
        Optional<AttemptResult> attempt = new ActionInvocation(run, request).invoke(plain.action(), pure);
        if (attempt.isEmpty()) {
            run.throwIfHalted();
        }
        return attempt.orElseGet(() -> cutShort(stop, plain.declaration()));
    }

    private void recordStart(Map<String, @Nullable Object> shown) {
        if (!reopened) {
            run.recorder().started(place.path(), number, shown, began);
        }
    }

    private CancelScope limit(Instant from, ActionDeclaration declaration) {
        return timeout(declaration)
                .map(timeout -> place.stop().nested(from.plus(timeout)))
                .orElse(place.stop());
    }

    private Optional<Duration> timeout(ActionDeclaration declaration) {
        return Optional.ofNullable(step.timeout()).or(declaration::defaultTimeout);
    }

    /** The attempt's own timeout fails it; anything from further out cancels it. */
    private AttemptResult cutShort(CancelScope stop, ActionDeclaration declaration) {
        boolean timedOut =
                stop.deadline().isBefore(place.stop().deadline()) && !run.now().isBefore(stop.deadline());
        return AttemptResult.of(
                timedOut
                        ? StepResult.failed(call.action() + ": timed out after "
                                + Durations.format(timeout(declaration).orElseThrow()))
                        : StepResult.CANCELLED);
    }
}
