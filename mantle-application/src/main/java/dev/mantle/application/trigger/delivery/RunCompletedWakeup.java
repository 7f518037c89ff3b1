package dev.mantle.application.trigger.delivery;

import dev.mantle.application.node.ExecutionLifecycleObserver;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.trigger.rules.RunCompletedTopics;
import jakarta.inject.Inject;
import jakarta.inject.Provider;

/** Has a {@code run_completed} trigger polled as soon as an execution that it waits for ends on this node. */
final class RunCompletedWakeup implements ExecutionLifecycleObserver {
    private final Provider<PollScheduler> scheduling;
    private final TriggerCache cache;

    /** The scheduler comes through a provider to break a cycle: it depends on the node that calls this. */
    @Inject
    RunCompletedWakeup(Provider<PollScheduler> scheduling, TriggerCache cache) {
        this.scheduling = scheduling;
        this.cache = cache;
    }

    @Override
    public void ended(ExecutionSummary execution) {
        if (scheduling.get().polls(RunCompletedTopics.TYPE)
                && cache.current().stream()
                        .anyMatch(trigger ->
                                RunCompletedTopics.matches(trigger, execution.workflow(), execution.status()))) {
            scheduling.get().wakeUp();
        }
    }
}
