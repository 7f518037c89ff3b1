package dev.mantle.application.simulation;

import dev.mantle.domain.definition.WorkflowDefinition;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A workflow to try out.
 *
 * @param trigger fields that stand in for a trigger's
 */
public record SimulationRequest(
        WorkflowDefinition definition,
        Map<String, ? extends @Nullable Object> inputs,
        Map<String, ? extends @Nullable Object> trigger) {}
