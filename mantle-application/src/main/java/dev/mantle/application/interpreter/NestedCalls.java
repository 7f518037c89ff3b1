package dev.mantle.application.interpreter;

import dev.mantle.application.action.ActionRegistry;
import dev.mantle.application.action.EngineCall;
import dev.mantle.domain.MantleException;
import dev.mantle.domain.action.Action;
import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.expression.ExpressionScope;
import dev.mantle.domain.expression.TemplatedValue;
import dev.mantle.domain.expression.ToolArgument;
import dev.mantle.domain.journal.StepResult;
import dev.mantle.domain.value.Durations;
import dev.mantle.domain.value.Values;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** Makes the calls that an action makes within its own. They are no steps, and leave nothing in the journal. */
record NestedCalls(Run run, ActionInvocation.Request outer) {

    StepResult tool(String key, EngineCall.ToolCall tool) throws InterruptedException {
        String part = outer.part() + key + "/";
        ActionRegistry.Plain action;
        Map<String, @Nullable Object> params;
        try {
            if (!(run.services().actions().get(tool.action()) instanceof ActionRegistry.Plain plain)) {
                return StepResult.failed(tool.action() + ": it can only be a step, not a tool");
            }
            action = plain;
            params = render(
                    action.declaration(), tool, run.idempotencyKey(outer.place().path(), part));
        } catch (MantleException e) {
            return StepResult.failed(tool.action() + ": " + e.getMessage());
        }
        Optional<Duration> timeout = action.declaration().defaultTimeout();
        ActionInvocation.Request request = new ActionInvocation.Request(
                tool.action(), tool.credential(), limited(timeout), outer.number(), params, part, false);
        return invoke(request, action.action())
                .map(AttemptResult::result)
                .orElseGet(() -> StepResult.failed(tool.action() + ": " + timedOut(timeout.orElseThrow())));
    }

    <T> T within(Duration time, EngineCall.Work<T> work) throws Exception {
        CompletableFuture<T> result = new CompletableFuture<>();
        ActionInvocation.Request request = new ActionInvocation.Request(
                outer.action(),
                outer.credential(),
                limited(Optional.of(time)),
                outer.number(),
                outer.params(),
                outer.part(),
                true);
        AttemptResult attempt = invoke(request, call -> {
                    try {
                        result.complete(work.run(call));
                    } catch (Exception e) {
                        result.completeExceptionally(e);
                    }
                    return Map.of();
                })
                .orElseThrow(() -> ActionException.retryable(timedOut(time) + "; give the step a longer timeout"));
        if (!result.isDone()) {
            throw ActionException.permanent(String.valueOf(attempt.result().error()));
        }
        try {
            return result.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof Exception cause ? cause : e;
        }
    }

    private Map<String, @Nullable Object> render(ActionDeclaration action, EngineCall.ToolCall tool, String key) {
        ExpressionScope step = tool.params().scope();
        Map<String, @Nullable Object> inputs =
                new LinkedHashMap<>(Values.asMap(step.variables().getOrDefault("inputs", Map.of())));
        inputs.put(ToolArgument.VARIABLE, tool.input());
        ExpressionScope scope = step.with(Values.ordered(
                ToolArgument.VARIABLE, tool.input(), "inputs", inputs, "attempt", Run.attempt(outer.number(), key)));
        Map<String, TemplatedValue> given =
                new LinkedHashMap<>(((TemplatedValue.MapOf) tool.params().body()).entries());
        given.values().removeIf(value -> value instanceof ToolArgument && value.evaluate(scope) == null);
        return ParamRenderer.render(
                action, new TemplatedValue.MapOf(given), scope, run.services().json());
    }

    private StepFrame limited(Optional<Duration> time) {
        StepFrame place = outer.place();
        return time.map(limit -> place.under(place.stop().nested(run.now().plus(limit))))
                .orElse(place);
    }

    /** Gives nothing if the call ran out of its own time. */
    private Optional<AttemptResult> invoke(ActionInvocation.Request request, Action action)
            throws InterruptedException {
        Optional<AttemptResult> attempt =
                run.scheduler().inTurn(() -> new ActionInvocation(run, request).invoke(action, false));
        if (attempt.isEmpty()
                && run.scheduler().inTurn(() -> outer.place().stop().isAborted(run.now()))) {
            throw new InterruptedException("the step was stopped");
        }
        return attempt;
    }

    private static String timedOut(Duration time) {
        return "timed out after " + Durations.format(time);
    }
}
