package dev.mantle.domain.workflow;

import dev.mantle.domain.Internal;

/**
 * Something that is wrong, or probably wrong, in a file.
 *
 * @param file the workflow or template
 * @param line from 1, or 0 if the problem has no position
 * @param column from 1, or 0 if the problem has no position
 * @param severity whether it stops the workflow from being applied
 * @param message what is wrong, without the position
 * @param path the field, such as {@code steps[1].params.url}; empty if there is none
 */
public record Problem(String file, int line, int column, Severity severity, String message, String path) {

    @Internal
    public Problem {}

    /** How bad a problem is. */
    public enum Severity {
        /** Stops a workflow from being applied. */
        ERROR,
        /** Is probably a mistake, but stops nothing. */
        WARNING
    }

    /** Whether the severity is {@link Severity#ERROR}. */
    public boolean isError() {
        return severity == Severity.ERROR;
    }

    /** The problem as compilers print theirs: {@code file:line:column: error: message (path)}. */
    @Override
    public String toString() {
        return file
                + (line > 0 ? ":" + line + ":" + column : "")
                + (isError() ? ": error: " : ": warning: ")
                + message
                + (path.isEmpty() ? "" : " (" + path + ")");
    }
}
