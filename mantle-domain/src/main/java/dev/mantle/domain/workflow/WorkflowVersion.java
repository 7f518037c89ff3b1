package dev.mantle.domain.workflow;

import dev.mantle.domain.Internal;
import java.time.Instant;
import java.util.Map;

/**
 * One stored version of a workflow, which never changes.
 *
 * @param name the workflow's
 * @param version from 1
 * @param hash SHA-256 over the text and the files
 * @param text the workflow file
 * @param files the templates, prompts and scripts that it names
 * @param appliedAt when it was stored
 */
public record WorkflowVersion(
        String name, int version, String hash, String text, Map<String, String> files, Instant appliedAt) {

    @Internal
    public WorkflowVersion {}
}
