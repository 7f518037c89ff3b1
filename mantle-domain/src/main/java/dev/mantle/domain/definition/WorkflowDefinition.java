package dev.mantle.domain.definition;

import org.jspecify.annotations.Nullable;

/**
 * A workflow that can be run, and where it came from.
 *
 * @param version null for a draft, whose source is stored with its execution
 */
public record WorkflowDefinition(
        Workflow workflow, @Nullable Integer version, WorkflowSource source) {}
