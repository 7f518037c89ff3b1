package dev.mantle.domain.store;

import dev.mantle.domain.ConflictException;
import dev.mantle.domain.definition.TriggerDefinition;
import dev.mantle.domain.definition.WorkflowSource;
import dev.mantle.domain.trigger.rules.TriggerRegistration;
import dev.mantle.domain.workflow.WorkflowVersion;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Keeps the versions of workflows. */
public interface DefinitionStore {
    /**
     * Adds a version for each workflow whose source's hash differs from its latest, with the audit event
     * {@code workflow.applied}: all of them or none. Concurrent calls never share a number.
     *
     * @param sources by workflow name
     * @param triggers by workflow name; those of each new version are stored as {@link TriggerRegistration} says, with their audit events
     * @param minReleases by workflow name, the oldest release whose nodes may run the version; the first by default
     * @return in the same order
     * @throws ConflictException if a trigger wants an address that another has
     */
    List<Stored> add(
            Map<String, WorkflowSource> sources,
            Map<String, List<TriggerDefinition>> triggers,
            Map<String, Integer> minReleases,
            String actor,
            Instant at);

    /** That version, or the latest if {@code version} is null. */
    Optional<WorkflowVersion> find(String name, @Nullable Integer version);

    /** The latest version's number. This is asked whenever an execution starts, so it must be cheap. */
    Optional<Integer> latestVersion(String name);

    /** The latest version of each workflow, by name. */
    List<WorkflowVersion> latest();

    /** Newest first. */
    List<WorkflowVersion> versions(String name);

    /** The latest version after {@link #add}, and whether that call made it. */
    record Stored(WorkflowVersion version, boolean created) {}
}
