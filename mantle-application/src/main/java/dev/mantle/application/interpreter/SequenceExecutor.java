package dev.mantle.application.interpreter;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.mantle.application.concurrent.Futures;
import dev.mantle.domain.definition.Step;
import dev.mantle.domain.expression.ExpressionException;
import dev.mantle.domain.journal.DecisionKeys;
import dev.mantle.domain.journal.EarlyEnd;
import dev.mantle.domain.journal.StepResult;
import dev.mantle.domain.value.Values;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Runs steps in order, following their jumps. */
final class SequenceExecutor {
    private final StepExecutor executor;
    private final JournalRecorder recorder;
    private final ExpressionEvaluator expressions;
    private final List<Step> steps;
    private final StepFrame frame;

    /** How many paths each step has used: one for each visit, and one if it was jumped over before the first. */
    private final int[] paths;

    private final int[] visits;
    private int current;
    private boolean postHookCancelled;

    SequenceExecutor(
            StepExecutor executor,
            JournalRecorder recorder,
            ExpressionEvaluator expressions,
            List<Step> steps,
            StepFrame frame) {
        this.executor = executor;
        this.recorder = recorder;
        this.expressions = expressions;
        this.steps = steps;
        this.frame = frame.seeing(() -> steps);
        this.paths = new int[steps.size()];
        this.visits = new int[steps.size()];
    }

    CompletableFuture<StepResult> run() {
        return Futures.repeatUntilPresent(this::visitCurrent).thenApply(result -> {
            skipUnvisited(0, steps.size(), executor.unreached());
            return result;
        });
    }

    /** Gives the sequence's result if it ends here. */
    private CompletableFuture<Optional<StepResult>> visitCurrent() {
        if (current == steps.size()) {
            return completedFuture(
                    Optional.of(postHookCancelled ? StepResult.CANCELLED : StepResult.completed(Map.of())));
        }
        Step step = steps.get(current);
        if (++visits[current] > step.jumps().maxVisits()) {
            return completedFuture(Optional.of(StepResult.failed(describe(step) + " would be entered more than "
                    + step.jumps().maxVisits() + " times; raise its max_visits if that is meant")));
        }
        StepFrame visit = nextFrame(current);
        return executor.run(step, visit)
                .thenCompose(result -> executor.runPostHook(step, result, visit).thenApply(hookCancelled -> {
                    postHookCancelled |= hookCancelled;
                    return moveOn(step, result, visit);
                }));
    }

    private Optional<StepResult> moveOn(Step step, StepResult result, StepFrame visit) {
        if (result.isCancelled()) {
            return Optional.of(StepResult.CANCELLED);
        }
        Map<String, @Nullable Object> jump = result.ran() && !step.jumps().isEmpty()
                ? recorder.decide(visit.path(), DecisionKeys.JUMP, () -> chooseJump(step, result, visit))
                : Map.of();
        if (jump.get("error") instanceof String error) {
            return Optional.of(StepResult.failed(describe(step) + ": transitions: " + error));
        } else if (jump.get("to") instanceof String target) {
            int next = steps.stream().map(Step::name).toList().indexOf(target);
            skipUnvisited(current + 1, next, StepResult.SKIPPED);
            current = next;
        } else if (result.isFailed() && !step.continueOnError()) {
            return Optional.of(result.prefixedWith(describe(step)));
        } else {
            current++;
        }
        return Optional.empty();
    }

    private Map<String, @Nullable Object> chooseJump(Step step, StepResult result, StepFrame visit) {
        if (EarlyEnd.in(recorder.journal()).isPresent() && visit.scope().isStopped(recorder.now())) {
            return Map.of();
        }
        try {
            Optional<String> target = step.jumps()
                    .choose(
                            result.isCompleted(),
                            when -> expressions.test(StepInterceptor.ExpressionPurpose.WHEN, when, visit));
            return Values.ordered("to", target.orElse(null));
        } catch (ExpressionException e) {
            return Values.ordered("error", e.getMessage());
        }
    }

    private void skipUnvisited(int from, int to, StepResult result) {
        for (int index = from; index < to; index++) {
            if (paths[index] == 0) {
                executor.skip(steps.get(index), nextFrame(index), result);
            }
        }
    }

    private StepFrame nextFrame(int index) {
        return frame.at(frame.path().child(steps.get(index).name()).visit(++paths[index]));
    }

    private static String describe(Step step) {
        return "step \"" + step.name() + "\"";
    }
}
