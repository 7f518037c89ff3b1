package dev.mantle.application.interpreter;

import dev.mantle.domain.definition.Step;
import dev.mantle.domain.expression.ExpressionException;
import dev.mantle.domain.journal.DecisionKeys;
import dev.mantle.domain.journal.EarlyEnd;
import dev.mantle.domain.journal.StepResult;
import dev.mantle.domain.value.Values;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs steps in order, following their jumps. */
final class SequenceExecutor {
    private final Run run;
    private final List<Step> steps;
    private final StepFrame place;

    /** How many paths each step has used: one for each visit, and one if it was jumped over before the first. */
    private final int[] paths;

    private final int[] visits;

    SequenceExecutor(Run run, List<Step> steps, StepFrame place) {
        this.run = run;
        this.steps = steps;
        this.place = place.seeing(() -> steps);
        this.paths = new int[steps.size()];
        this.visits = new int[steps.size()];
    }

    StepResult run() {
        StepResult result = walk();
        leaveOutUnvisited(0, steps.size(), run.steps().unreached());
        return result;
    }

    private StepResult walk() {
        int index = 0;
        while (index < steps.size()) {
            Step step = steps.get(index);
            String culprit = "step \"" + step.name() + "\"";
            if (++visits[index] > step.jumps().maxVisits()) {
                return StepResult.failed(culprit + " would be entered more than "
                        + step.jumps().maxVisits() + " times; raise its max_visits if that is meant");
            }
            StepFrame visit = nextPlace(index);
            StepResult result = run.steps().run(step, visit);
            if (result.isCancelled()) {
                return StepResult.CANCELLED;
            }
            Map<String, @Nullable Object> jump = result.ran() ? jump(step, result, visit) : Map.of();
            if (jump.get("error") instanceof String error) {
                return StepResult.failed(culprit + ": transitions: " + error);
            } else if (jump.get("to") instanceof String target) {
                int next = steps.stream().map(Step::name).toList().indexOf(target);
                leaveOutUnvisited(index + 1, next, StepResult.SKIPPED);
                index = next;
            } else if (result.isFailed() && !step.continueOnError()) {
                return result.prefixedWith(culprit);
            } else {
                index++;
            }
        }
        return StepResult.completed(Map.of());
    }

    private Map<String, @Nullable Object> jump(Step step, StepResult result, StepFrame visit) {
        Supplier<Map<String, @Nullable Object>> choice = () -> {
            if (EarlyEnd.in(run.journal()).isPresent() && visit.stop().isStopped(run.now())) {
                return Map.of();
            }
            try {
                return Values.ordered(
                        "to",
                        step.jumps()
                                .choose(
                                        result.isCompleted(),
                                        when -> run.test(StepInterceptor.ExpressionPurpose.WHEN, when, visit))
                                .orElse(null));
            } catch (ExpressionException e) {
                return Values.ordered("error", e.getMessage());
            }
        };
        return step.jumps().isEmpty() ? Map.of() : run.recorder().decide(visit.path(), DecisionKeys.JUMP, choice);
    }

    private void leaveOutUnvisited(int from, int to, StepResult result) {
        for (int index = from; index < to; index++) {
            if (paths[index] == 0) {
                run.steps().leaveOut(steps.get(index), nextPlace(index), result);
            }
        }
    }

    private StepFrame nextPlace(int index) {
        return place.at(place.path().child(steps.get(index).name()).visit(++paths[index]));
    }
}
