package dev.mantle.application.workflow.compiler;

import dev.mantle.application.format.yaml.DocumentField;
import dev.mantle.domain.definition.ActionCatalog;
import dev.mantle.domain.definition.Body;
import dev.mantle.domain.definition.CompletionStrategy;
import dev.mantle.domain.definition.JumpRules;
import dev.mantle.domain.definition.Loop;
import dev.mantle.domain.definition.Step;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** Warns of a field that a step's result never has. */
final class OutputFieldCheck {
    private static final List<String> RESULT = List.of("output", "error", "status");

    private final ActionCatalog catalog;

    OutputFieldCheck(ActionCatalog catalog) {
        this.catalog = catalog;
    }

    /**
     * Checks a mention of {@code steps.<name>}.
     *
     * @param inRound whether the step reads itself during its loop, and so sees one round's output
     */
    void checkResult(VariableUse use, Step step, boolean inRound) {
        List<String> keys = use.reference().keys();
        if (keys.size() > 1) {
            VariableCheck.warnUnless(RESULT, keys.get(1), "a step has output, error and status, but no ", use);
        }
        if (keys.size() > 2
                && keys.get(1).equals("output")
                && !(inRound && step.body().asBlock().isPresent())) {
            check(use, step, keys.get(2), inRound ? fieldsOf(step.body()) : fieldsOf(step));
        }
    }

    /** Checks a mention of {@code output} in {@code retry.if}. */
    void checkAttempt(VariableUse use, Step step) {
        use.reference().keys().stream().findFirst().ifPresent(key -> check(use, step, key, fieldsOf(step.body())));
    }

    private static void check(VariableUse use, Step step, String key, Optional<Collection<String>> fields) {
        fields.filter(known -> !known.contains(key)).ifPresent(known -> {
            String hint = use.at().didYouMean(key, known);
            String has = known.isEmpty() ? "; it is empty" : "; it has " + String.join(", ", known);
            use.at()
                    .warning("the output of step " + DocumentField.quote(step.name()) + " has no field "
                            + DocumentField.quote(key) + (hint.isEmpty() ? has : hint));
        });
    }

    /** Empty if the output may have any field. */
    private Optional<Collection<String>> fieldsOf(Step step) {
        if (step.loop() instanceof Loop.ForEach each && each.strategy() == CompletionStrategy.ANY_SUCCEED) {
            return Optional.of(List.of("count", "results", "errors", "winner"));
        }
        return step.loop() == null ? fieldsOf(step.body()) : Optional.of(List.of("count", "results", "errors"));
    }

    private Optional<Collection<String>> fieldsOf(Body body) {
        return body.match(
                this::fieldsOfAction,
                this::fieldsOfTemplate,
                sequence -> Optional.of(List.of()),
                graph -> Optional.of(
                        graph.strategy() == CompletionStrategy.ANY_SUCCEED
                                ? List.of("winner")
                                : List.of("succeeded", "failed")));
    }

    private Optional<Collection<String>> fieldsOfAction(Body.Call call) {
        return catalog.find(call.action())
                .<Collection<String>>map(action -> action.outputs().keySet())
                .filter(fields -> !fields.isEmpty());
    }

    private Optional<Collection<String>> fieldsOfTemplate(Body.TemplateCall call) {
        List<Step> steps = call.steps().steps();
        if (call.outputs() != null) {
            return Optional.of(call.outputs().entries().keySet());
        }
        boolean straight =
                !steps.isEmpty() && steps.stream().allMatch(step -> step.jumps().equals(JumpRules.NONE));
        return straight ? fieldsOf(steps.get(steps.size() - 1)) : Optional.empty();
    }
}
