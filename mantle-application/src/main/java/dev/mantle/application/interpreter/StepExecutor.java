package dev.mantle.application.interpreter;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.definition.Body;
import dev.mantle.domain.definition.Step;
import dev.mantle.domain.expression.ExpressionException;
import dev.mantle.domain.journal.DecisionKeys;
import dev.mantle.domain.journal.EarlyEnd;
import dev.mantle.domain.journal.StepPath;
import dev.mantle.domain.journal.StepResult;
import dev.mantle.domain.value.Durations;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** What all steps share: the {@code if}, the hooks, a block's timeout, and recording the result. */
final class StepExecutor {
    private final Run run;

    StepExecutor(Run run) {
        this.run = run;
    }

    /** Brings a step to its end, or finds that end in the journal, and makes it known to the steps that follow. */
    StepResult run(Step step, StepFrame place) {
        return run(step, place, result -> {});
    }

    /** Does the same, and tells of the result before the {@code post} hook runs. */
    StepResult run(Step step, StepFrame place, Consumer<StepResult> ended) {
        StepResult result;
        if (run.journal().at(place.path()).status().isFinished()) {
            result = new ResultRestorer(run).restore(step, place);
        } else {
            run.recorder().commitIfFull();
            result = end(step, place, perform(step, place));
        }
        ended.accept(result);
        if (result.ran() && !step.post().steps().isEmpty()) {
            runBlock(
                    step.post(),
                    place.at(place.path().post()).under(run.whole()).seeing(() -> List.of(step)));
        }
        return result;
    }

    StepResult runBlock(Body.Block block, StepFrame place) {
        return block instanceof Body.Graph graph
                ? new GraphExecutor(run, graph, place).run()
                : new SequenceExecutor(run, block.steps(), place).run();
    }

    /** Runs a step's body once: for the step itself, or for a round of its loop. */
    StepResult runBody(Step step, StepFrame place) {
        if (step.body() instanceof Body.Call call) {
            return new ActionExecutor(run, step, call, place).run();
        } else if (step.body() instanceof Body.TemplateCall template) {
            return new TemplateExecutor(run, template, place).run();
        }
        return runBlock((Body.Block) step.body(), place);
    }

    /** Ends a step that is not entered, unless it has ended. */
    StepResult leaveOut(Step step, StepFrame place, StepResult result) {
        return run.journal().at(place.path()).status().isFinished()
                ? new ResultRestorer(run).restore(step, place)
                : end(step, place, result);
    }

    /** Ends the steps of a list that will not be reached. */
    void passOver(List<Step> steps, StepFrame list) {
        steps.forEach(step -> leaveOut(step, list.at(list.path().child(step.name())), unreached()));
    }

    /** The result of a step that the execution never gets to. */
    StepResult unreached() {
        return EarlyEnd.in(run.journal()).isPresent() ? StepResult.SKIPPED : StepResult.CANCELLED;
    }

    private StepResult perform(Step step, StepFrame place) {
        try {
            if (!run.journal().at(place.path()).isEntered()) {
                Optional<StepResult> instead = insteadOfEntering(step, place);
                if (instead.isPresent()) {
                    return instead.get();
                }
            }
            if (!step.pre().steps().isEmpty()) {
                run.recorder().decide(place.path(), DecisionKeys.ENTERED, Map::of);
                StepResult pre = runBlock(step.pre(), place.at(place.path().pre()));
                if (!pre.isCompleted()) {
                    return pre.isFailed() ? pre.prefixedWith("pre hook") : pre;
                }
            }
            return enter(step, step.pre().steps().isEmpty() ? place : place.seeing(step.pre()::steps));
        } catch (ExpressionException | InvalidInputException e) {
            return StepResult.failed(e.getMessage());
        }
    }

    private Optional<StepResult> insteadOfEntering(Step step, StepFrame place) {
        run.scheduler().throwIfSuspended();
        if (place.stop().isStopped(run.now())) {
            return Optional.of(unreached());
        }
        if (step.condition() != null && !run.test(StepInterceptor.ExpressionPurpose.IF, step.condition(), place)) {
            return Optional.of(StepResult.SKIPPED);
        }
        return run.services().runner().replaceStep(step, place.path());
    }

    private StepResult enter(Step step, StepFrame place) {
        boolean isAction = step.body() instanceof Body.Call;
        if (isAction && step.loop() == null) {
            return runBody(step, place);
        }
        Instant began = run.recorder().begin(place.path());
        Duration timeout = isAction ? null : step.timeout();
        StepFrame inside = timeout == null ? place : place.under(place.stop().nested(began.plus(timeout)));
        StepResult result =
                step.loop() == null ? runBody(step, inside) : new LoopExecutor(run, step, step.loop(), inside).run();

        Optional<EarlyEnd> early =
                EarlyEnd.in(run.journal()).filter(end -> end.by().isInside(place.path()));
        if (early.isPresent() && !result.isFailed()) {
            String error = early.get().error();
            return error == null ? StepResult.completed(result.output()) : StepResult.failed(error, result.output());
        }
        boolean timedOut = inside.stop().deadline().isBefore(place.stop().deadline())
                && !run.now().isBefore(inside.stop().deadline());
        return result.isCancelled() && timeout != null && timedOut
                ? StepResult.failed("timed out after " + Durations.format(timeout), result.output())
                : result;
    }

    private StepResult end(Step step, StepFrame place, StepResult result) {
        run.throwIfHalted();
        run.recorder()
                .ended(
                        place.path(),
                        step.loop() == null
                                ? result
                                : LoopRounds.forJournal(
                                        result, run.services().settings().limits()),
                        step.loop() == null ? step.body().kind() : "loop");
        place.context().publish(step.name(), result);
        if (step.loop() == null) {
            StepResult rest = result.isFailed() || result.isCancelled() ? StepResult.CANCELLED : StepResult.SKIPPED;
            for (Step member : step.members()) {
                StepPath path = place.path().child(member.name());
                if (!run.journal().at(path).isEntered()) {
                    end(member, place.at(path), rest);
                }
            }
        }
        return result;
    }
}
