package dev.mantle.application.interpreter;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.definition.Body;
import dev.mantle.domain.definition.Step;
import dev.mantle.domain.expression.ExpressionException;
import dev.mantle.domain.expression.ExpressionScope;
import dev.mantle.domain.journal.DecisionKeys;
import dev.mantle.domain.journal.EarlyEnd;
import dev.mantle.domain.journal.StepResult;
import dev.mantle.domain.value.Values;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Runs a template's steps apart from the caller's. */
final class TemplateExecutor {
    private final Run run;
    private final Body.TemplateCall template;
    private final StepFrame place;

    TemplateExecutor(Run run, Body.TemplateCall template, StepFrame place) {
        this.run = run;
        this.template = template;
        this.place = place;
    }

    StepResult run() {
        Map<String, @Nullable Object> parameters;
        try {
            parameters = run.recorder().decide(place.path(), DecisionKeys.PARAMETERS, this::parameters);
        } catch (ExpressionException | InvalidInputException e) {
            return StepResult.failed("template \"" + template.template() + "\": " + e.getMessage());
        }
        List<Step> steps = template.steps().steps();
        StepFrame inside = place.with(place.context().inTemplate(parameters));
        StepResult result = run.steps().runBlock(template.steps(), inside);
        if (result.isCompleted() && template.outputs() != null) {
            return new OutputEvaluator(run)
                    .evaluate(
                            template.outputs(),
                            inside.seeing(() -> steps),
                            EarlyEnd.in(run.journal()).isPresent());
        }
        return template.outputs() == null ? result.withOutput(lastOutput(steps, inside)) : result;
    }

    private Map<String, @Nullable Object> parameters() {
        Map<String, @Nullable Object> given =
                Values.asMap(run.evaluate(StepInterceptor.ExpressionPurpose.PARAMETERS, template.with(), place));
        ExpressionScope defaults = new ExpressionScope(
                Values.ordered("env", run.services().settings().env()), run.now());
        return run.services()
                .inputRules()
                .resolve("parameter", run.services().runner().parametersOf(template, place.path()), given, defaults);
    }

    private static Map<String, @Nullable Object> lastOutput(List<Step> steps, StepFrame inside) {
        return inside.context().resultOf(steps.get(steps.size() - 1).name()).output();
    }
}
