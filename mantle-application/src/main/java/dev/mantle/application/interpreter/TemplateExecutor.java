package dev.mantle.application.interpreter;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.definition.Body;
import dev.mantle.domain.definition.InputResolver;
import dev.mantle.domain.definition.Step;
import dev.mantle.domain.expression.ExpressionException;
import dev.mantle.domain.expression.ExpressionScope;
import dev.mantle.domain.journal.DecisionKeys;
import dev.mantle.domain.journal.StepResult;
import dev.mantle.domain.value.Values;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs a template's steps apart from the caller's. */
final class TemplateExecutor {
    private final JournalRecorder recorder;
    private final ExpressionEvaluator expressions;
    private final OutputEvaluator outputs;
    private final StepInterceptor interceptor;
    private final InputResolver inputRules;
    private final Map<String, String> env;

    TemplateExecutor(
            JournalRecorder recorder,
            ExpressionEvaluator expressions,
            OutputEvaluator outputs,
            StepInterceptor interceptor,
            InputResolver inputRules,
            Map<String, String> env) {
        this.recorder = recorder;
        this.expressions = expressions;
        this.outputs = outputs;
        this.interceptor = interceptor;
        this.inputRules = inputRules;
        this.env = env;
    }

    /** @param runSteps runs the template's steps in the frame that it is given */
    CompletableFuture<StepResult> run(
            Body.TemplateCall template, StepFrame frame, Function<StepFrame, CompletableFuture<StepResult>> runSteps) {
        Map<String, @Nullable Object> parameters;
        try {
            parameters = recorder.decide(frame.path(), DecisionKeys.PARAMETERS, () -> parameters(template, frame));
        } catch (ExpressionException | InvalidInputException e) {
            return completedFuture(StepResult.failed("template \"" + template.template() + "\": " + e.getMessage()));
        }
        StepFrame inside = frame.with(frame.context().inTemplate(parameters));
        return runSteps.apply(inside).thenApply(result -> withOutput(template, result, inside));
    }

    private Map<String, @Nullable Object> parameters(Body.TemplateCall template, StepFrame frame) {
        Map<String, @Nullable Object> given = Values.asMap(
                expressions.evaluate(StepInterceptor.ExpressionPurpose.PARAMETERS, template.with(), frame));
        ExpressionScope defaults = new ExpressionScope(Values.ordered("env", env), recorder.now());
        return inputRules.resolve("parameter", interceptor.parametersOf(template, frame.path()), given, defaults);
    }

    private StepResult withOutput(Body.TemplateCall template, StepResult result, StepFrame inside) {
        List<Step> steps = template.steps().steps();
        if (template.outputs() == null) {
            return result.withOutput(inside.context()
                    .resultOf(steps.get(steps.size() - 1).name())
                    .output());
        }
        return result.isCompleted() ? outputs.evaluate(template.outputs(), inside.seeing(() -> steps)) : result;
    }
}
