package dev.mantle.domain.audit;

import dev.mantle.domain.Internal;
import dev.mantle.domain.execution.ExecutionId;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One change of state, recorded in the transaction that made it.
 *
 * @param id grows with each event
 * @param timestamp when the change was made
 * @param actor {@code cli}, {@code engine}, {@code scheduler}, or a name that an application or a key gave
 * @param action such as {@code workflow.applied} or {@code step.completed}
 * @param resourceType such as {@code workflow_definition} or {@code step_execution}
 * @param resourceId a name or an id
 * @param beforeState what changed, as it was; null where the action has none
 * @param afterState what changed, as it became; null where the action has none
 * @param metadata further facts, which depend on the action
 * @param executionId the execution that it belongs to, if any
 */
public record AuditEvent(
        long id,
        Instant timestamp,
        String actor,
        String action,
        String resourceType,
        String resourceId,
        @Nullable Map<String, @Nullable Object> beforeState,
        @Nullable Map<String, @Nullable Object> afterState,
        @Nullable Map<String, @Nullable Object> metadata,
        @Nullable ExecutionId executionId) {

    @Internal
    public AuditEvent {}
}
