package dev.mantle.application.simulation;

import dev.mantle.application.interpreter.StepInterceptor;
import dev.mantle.application.workflow.compiler.CompiledWorkflow;
import dev.mantle.application.workflow.compiler.WorkflowCompiler;
import dev.mantle.domain.definition.WorkflowDefinition;
import dev.mantle.domain.execution.StepExecution;
import dev.mantle.domain.journal.StepResult;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import dev.mantle.domain.workflow.InvalidFileException;
import dev.mantle.domain.workflow.Problem;
import jakarta.inject.Inject;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Runs an action outside any workflow, exactly as a step would, and stores nothing. */
public final class StandaloneActionRunner {
    private static final String STEP = "read";

    private final WorkflowCompiler compiler;
    private final SandboxRunner sandboxes;
    private final Json json;

    @Inject
    StandaloneActionRunner(WorkflowCompiler compiler, SandboxRunner sandboxes, Json json) {
        this.compiler = compiler;
        this.sandboxes = sandboxes;
        this.json = json;
    }

    /** The errors that validation would find in a step with these keys. */
    public List<String> errorsOf(Map<String, @Nullable Object> step) {
        try {
            compile(step);
            return List.of();
        } catch (InvalidFileException e) {
            return e.problems().stream()
                    .filter(Problem::isError)
                    .map(Problem::message)
                    .toList();
        }
    }

    /** The oldest release that understands a valid step with these keys. */
    public int minReleaseOf(Map<String, @Nullable Object> step) {
        return compile(step).workflow().minRelease();
    }

    /** Runs a step with these keys. Interrupting the thread stops it. */
    public StepResult run(Map<String, @Nullable Object> step) {
        CompiledWorkflow compiled = compile(step);
        SimulationRequest trial = new SimulationRequest(
                new WorkflowDefinition(compiled.workflow(), null, compiled.source()), Map.of(), Map.of());
        StepExecution ended = sandboxes
                .runLive(trial, new StepInterceptor() {}, (execution, changed) -> {})
                .step(STEP)
                .orElseThrow();
        return new StepResult(ended.status(), ended.output(), ended.error());
    }

    private CompiledWorkflow compile(Map<String, @Nullable Object> step) {
        Map<String, @Nullable Object> named = new LinkedHashMap<>(step);
        named.put("name", STEP);
        return compiler.text(json.write(Values.ordered("name", "poll", "steps", List.of(named))));
    }
}
