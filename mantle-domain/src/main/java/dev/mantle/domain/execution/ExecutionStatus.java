package dev.mantle.domain.execution;

import dev.mantle.domain.Internal;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.value.EnumParser;
import java.util.Locale;

/** The status of an execution. */
public enum ExecutionStatus {
    /** Accepted, and not yet taken by a node. */
    PENDING,
    /** A node holds it, or did until it died. */
    RUNNING,
    /** Every branch waits for a time, a decision or a child, and no node holds it. */
    WAITING,
    /** Succeeded, and has its outputs. */
    COMPLETED,
    /** Ended with an error. */
    FAILED,
    /** Ended on request. */
    CANCELLED;

    /** Whether the execution has ended, its hooks included. */
    public boolean isFinished() {
        return this == COMPLETED || this == FAILED || this == CANCELLED;
    }

    /** Reads a status in any letter case, or throws {@link InvalidInputException}. */
    @Internal
    public static ExecutionStatus parse(String text) {
        return EnumParser.parse("status", values(), text);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
