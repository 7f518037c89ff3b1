package dev.mantle.http.console.view;

import dev.mantle.domain.MantleException;
import dev.mantle.domain.UnavailableException;
import dev.mantle.domain.definition.InputDeclaration;
import dev.mantle.domain.definition.Step;
import dev.mantle.domain.definition.Workflow;
import dev.mantle.domain.definition.WorkflowDefinition;
import dev.mantle.domain.journal.StepPath;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A stored workflow, or why this node cannot compile it. Its history can be read all the same. */
public record CompileResult(@Nullable Workflow workflow, String problem) {
    public static CompileResult of(Supplier<WorkflowDefinition> definition) {
        try {
            return new CompileResult(definition.get().workflow(), "");
        } catch (UnavailableException e) {
            throw e;
        } catch (MantleException e) {
            return new CompileResult(null, String.valueOf(e.getMessage()));
        }
    }

    public String description() {
        return workflow == null ? "" : workflow.description();
    }

    public List<InputDeclaration> inputs() {
        return workflow == null ? List.of() : List.copyOf(workflow.inputs().values());
    }

    /** The step that a path in an execution stands for, unless it is a template's. */
    public Optional<Step> stepAt(String path) {
        List<String> names = new StepPath(path).lineage().map(StepPath::name).toList();
        List<Step> steps = workflow == null
                ? List.of()
                : workflow.namedSteps()
                        .filter(step -> names.contains(step.name()))
                        .toList();
        String name = new StepPath(path).name();
        boolean templated = steps.stream()
                .anyMatch(step ->
                        !step.body().privateSteps().isEmpty() && !step.name().equals(name));
        return steps.stream()
                .filter(step -> !templated && step.name().equals(name))
                .findFirst();
    }
}
