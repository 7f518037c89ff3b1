package dev.mantle.application.interpreter;

import static java.util.Objects.requireNonNull;

import dev.mantle.domain.context.ExecutionContext;
import dev.mantle.domain.definition.Body;
import dev.mantle.domain.definition.Workflow;
import dev.mantle.domain.definition.WorkflowHook;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.journal.DecisionKeys;
import dev.mantle.domain.journal.EarlyEnd;
import dev.mantle.domain.journal.ExecutionOutcome;
import dev.mantle.domain.journal.StepPath;
import dev.mantle.domain.journal.StepResult;
import dev.mantle.domain.store.Signal;
import dev.mantle.domain.store.StoredExecution;
import dev.mantle.domain.value.Durations;
import dev.mantle.domain.value.Values;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs a workflow from its first hook to its last, and decides its outcome. */
final class WorkflowExecutor {
    private final Workflow workflow;
    private final Run run;
    private final Instant startedAt;
    private @Nullable ExecutionOutcome overruled;
    private boolean decided;

    WorkflowExecutor(Workflow workflow, Run run) {
        this.workflow = workflow;
        this.run = run;
        this.startedAt = requireNonNull(run.execution().summary().startedAt());
        run.beginPhase(workflow.timeout() == null ? Instant.MAX : startedAt.plus(workflow.timeout()));
    }

    /** Stops the steps and sets the outcome, unless there is one already. */
    void overrule(ExecutionOutcome outcome) {
        if (!decided && overruled == null) {
            overruled = outcome;
            run.whole().abort();
        }
    }

    ExecutionOutcome run() {
        EarlyEnd.in(run.journal()).ifPresent(end -> run.body().abort());
        StepFrame start = new StepFrame(StepPath.ROOT, ExecutionContext.of(variables()), run.body());
        StepFrame main = start.seeing(() -> hook(WorkflowHook.ON_START).steps());
        StepFrame end = main.seeing(workflow.body()::steps);

        StepResult result = runHook(WorkflowHook.ON_START, start);
        if (result.isCompleted()) {
            result = run.steps().runBlock(workflow.body(), main);
        } else {
            run.steps().passOver(workflow.body().steps(), main);
            result = result.isFailed() ? result.prefixedWith("on_start hook") : result;
        }
        return finish(result, end);
    }

    private ExecutionOutcome finish(StepResult result, StepFrame place) {
        ExecutionOutcome outcome = run.journal()
                .at(StepPath.ROOT)
                .decision(DecisionKeys.OUTCOME)
                .map(ExecutionOutcome::fromValue)
                .orElseGet(() -> outcomeOf(result, place));
        decided = true;
        StepFrame last = place.with(place.context().with("execution", describe(outcome)));
        for (WorkflowHook hook : outcome.hooks()) {
            if (!hook(hook).steps().isEmpty()) {
                run.recorder().decide(StepPath.ROOT, DecisionKeys.OUTCOME, outcome::toValue);
                run.beginPhase(Instant.MAX);
                run.inbox().onceReceived(Signal.cancel(hook), run.whole()::abort);
                runHook(hook, last.under(run.body()));
                last = last.seeing(hook(hook)::steps);
            }
        }
        return outcome;
    }

    private ExecutionOutcome outcomeOf(StepResult result, StepFrame place) {
        run.throwIfHalted();
        Optional<EarlyEnd> early = EarlyEnd.in(run.journal());
        if (overruled != null) {
            return overruled;
        } else if (early.isPresent() && early.get().error() != null) {
            return ExecutionOutcome.failed(requireNonNull(early.get().error()), run.now());
        } else if (result.isFailed()) {
            return ExecutionOutcome.failed(String.valueOf(result.error()), run.now());
        } else if (result.isCancelled() && early.isEmpty()) {
            return workflow.timeout() == null || run.now().isBefore(run.whole().deadline())
                    ? ExecutionOutcome.cancelled(ExecutionOutcome.ENGINE, run.now())
                    : ExecutionOutcome.failed("timed out after " + Durations.format(workflow.timeout()), run.now());
        }
        StepResult outputs = new OutputEvaluator(run).evaluate(workflow.outputs(), place, early.isPresent());
        return outputs.isFailed()
                ? ExecutionOutcome.failed(String.valueOf(outputs.error()), run.now())
                : ExecutionOutcome.completed(outputs.output(), run.now());
    }

    private StepResult runHook(WorkflowHook hook, StepFrame place) {
        return run.steps().runBlock(hook(hook), place.at(StepPath.ROOT.child(hook.key())));
    }

    private Body.Sequence hook(WorkflowHook hook) {
        return workflow.hooks().getOrDefault(hook, Body.Sequence.EMPTY);
    }

    private Map<String, @Nullable Object> variables() {
        StoredExecution execution = run.execution();
        ExecutionOutcome running =
                new ExecutionOutcome(ExecutionStatus.RUNNING, Map.of(), null, ExecutionOutcome.ENGINE, startedAt);
        return Values.ordered(
                "inputs", execution.inputs(),
                "env", run.services().settings().env(),
                "trigger", execution.summary().trigger(),
                "execution", describe(running));
    }

    private Map<String, @Nullable Object> describe(ExecutionOutcome outcome) {
        ExecutionSummary summary = run.execution().summary();
        return Values.ordered(
                "id", summary.id().toString(),
                "workflow_name", summary.workflow(),
                "workflow_version", Values.of(summary.version()),
                "started_at", startedAt,
                "status", outcome.status().toString(),
                "error", outcome.error(),
                "duration_ms", Duration.between(startedAt, outcome.at()).toMillis());
    }
}
