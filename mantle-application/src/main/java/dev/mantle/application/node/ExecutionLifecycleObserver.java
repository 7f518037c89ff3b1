package dev.mantle.application.node;

import dev.mantle.domain.execution.ExecutionSummary;

/** Hears of executions coming to this node and ending on it. It is called on the engine's threads. */
public interface ExecutionLifecycleObserver {
    /** The execution begins here, with nothing of it run before. */
    default void started(ExecutionSummary execution) {}

    /** Its end is committed. */
    void ended(ExecutionSummary execution);
}
