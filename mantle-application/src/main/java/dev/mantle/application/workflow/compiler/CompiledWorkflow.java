package dev.mantle.application.workflow.compiler;

import dev.mantle.domain.definition.Workflow;
import dev.mantle.domain.definition.WorkflowSource;
import dev.mantle.domain.workflow.Problem;
import java.util.List;

/** A workflow without errors, and everything that it was made from. */
public record CompiledWorkflow(Workflow workflow, WorkflowSource source, List<Problem> warnings) {}
