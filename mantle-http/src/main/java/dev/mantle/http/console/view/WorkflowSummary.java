package dev.mantle.http.console.view;

import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.trigger.TriggerStatus;
import dev.mantle.domain.workflow.WorkflowVersion;
import java.util.List;

/**
 * A version of a workflow with its recent activity.
 *
 * @param recent its newest executions, newest first
 */
public record WorkflowSummary(
        WorkflowVersion version, CompileResult compiled, List<TriggerStatus> triggers, List<ExecutionSummary> recent) {}
