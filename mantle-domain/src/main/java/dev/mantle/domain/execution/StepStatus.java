package dev.mantle.domain.execution;

import java.util.Locale;

/** The status of a step. */
public enum StepStatus {
    /** Has not begun. */
    PENDING,
    /** Has begun and not ended. */
    RUNNING,
    /** Waits for a time, a decision, a child or its next attempt. */
    WAITING,
    /** Succeeded. */
    COMPLETED,
    /** Ended with an error. */
    FAILED,
    /** Its {@code if} did not hold, or a jump passed over it. */
    SKIPPED,
    /** Was stopped, or never began because of how another step or the execution ended. */
    CANCELLED;

    private final String text = name().toLowerCase(Locale.ROOT);

    /** Whether the step has ended, in whichever way. */
    public boolean isFinished() {
        return this != PENDING && this != RUNNING && this != WAITING;
    }

    @Override
    public String toString() {
        return text;
    }
}
