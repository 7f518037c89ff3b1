package dev.mantle.domain.workflow;

import dev.mantle.domain.Internal;
import org.jspecify.annotations.Nullable;

/**
 * One difference between two versions of a workflow.
 *
 * @param path a field such as {@code steps[1].params.model}, or a bundled file
 * @param before the old value, shortened to one line; null for an addition
 * @param after the new value, likewise; null for a removal
 */
public record Change(
        String path, @Nullable String before, @Nullable String after) {

    @Internal
    public Change {}

    /** One line, starting with {@code +}, {@code -} or {@code ~}. */
    @Override
    public String toString() {
        if (before == null) {
            return "+ " + path + ": " + after;
        }
        return after == null ? "- " + path + ": " + before : "~ " + path + ": " + before + " → " + after;
    }
}
