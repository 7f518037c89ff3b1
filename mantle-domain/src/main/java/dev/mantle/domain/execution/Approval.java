package dev.mantle.domain.execution;

import dev.mantle.domain.Internal;

/**
 * A {@code flow/approval} step that waits for a decision, or has just been given one.
 *
 * @param execution the one that holds the step, which may be a child of the one that was asked about
 * @param path the step's, such as {@code each[3]/ask}
 * @param description what it waits for, in words
 */
public record Approval(ExecutionId execution, String path, String description) {

    @Internal
    public Approval {}
}
