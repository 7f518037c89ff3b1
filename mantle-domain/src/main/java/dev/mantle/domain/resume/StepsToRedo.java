package dev.mantle.domain.resume;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.definition.Body;
import dev.mantle.domain.definition.Loop;
import dev.mantle.domain.definition.Step;
import dev.mantle.domain.definition.Workflow;
import dev.mantle.domain.definition.WorkflowHook;
import dev.mantle.domain.value.NameSuggestions;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The steps that a resume runs again although they may have completed. */
public final class StepsToRedo {
    static final StepsToRedo NOTHING = new StepsToRedo(Set.of(), Set.of());

    private final Set<String> steps;
    private final Set<String> changedInputs;

    private StepsToRedo(Set<String> steps, Set<String> changedInputs) {
        this.steps = steps;
        this.changedInputs = changedInputs;
    }

    /**
     * The steps that differ between two versions, and the one that the user names.
     *
     * @param from the step to redo, if there is one
     * @throws InvalidInputException if the new workflow has no such step
     */
    public static StepsToRedo between(
            Workflow before, Workflow after, @Nullable String from, Set<String> changedInputs) {
        Map<String, String> digests = before.namedSteps().collect(Collectors.toMap(Step::name, Step::digest));
        Set<String> steps = after.namedSteps()
                .filter(step -> !step.digest().equals(digests.get(step.name())))
                .map(Step::name)
                .collect(Collectors.toCollection(HashSet::new));
        if (from != null) {
            List<String> names = after.namedSteps().map(Step::name).toList();
            if (!names.contains(from)) {
                throw new InvalidInputException("workflow \"" + after.name() + "\" has no step \"" + from + "\""
                        + NameSuggestions.didYouMean(from, names));
            }
            steps.add(from);
        }
        // The body is no graph neighbour of the on_start hook, so what reads a redone hook is found here.
        Set<String> hooks = onStart(after).steps().stream()
                .flatMap(Step::withChildren)
                .map(Step::name)
                .filter(steps::contains)
                .collect(Collectors.toSet());
        after.namedSteps()
                .filter(step -> !Collections.disjoint(step.mentions(), hooks))
                .forEach(step -> steps.add(step.name()));
        return new StepsToRedo(steps, changedInputs);
    }

    static Body.Sequence onStart(Workflow workflow) {
        return workflow.hooks().getOrDefault(WorkflowHook.ON_START, Body.Sequence.EMPTY);
    }

    /** Whether all of the step is redone. */
    boolean covers(Step step) {
        return steps.contains(step.name());
    }

    /** Whether the step, or any step inside it, is redone. */
    boolean touches(Step step) {
        return !steps.isEmpty() && step.withChildren().anyMatch(this::covers);
    }

    /** Whether the loop takes its items from an input that has changed, so that its old rounds are not its new ones. */
    boolean changesItemsOf(Loop loop) {
        return loop instanceof Loop.ForEach each
                && !changedInputs.isEmpty()
                && each.items().references().stream()
                        .filter(reference -> reference.variable().equals("inputs"))
                        .anyMatch(reference -> reference.keys().isEmpty()
                                || changedInputs.contains(reference.keys().get(0)));
    }
}
