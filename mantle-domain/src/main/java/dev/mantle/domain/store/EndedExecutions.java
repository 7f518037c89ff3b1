package dev.mantle.domain.store;

import dev.mantle.domain.execution.ExecutionId;
import java.util.Collection;
import java.util.List;

/**
 * The executions whose ends a trigger has yet to take in. {@link JournalStore#write} adds one, with its end, for each trigger
 * that {@linkplain dev.mantle.domain.trigger.rules.RunCompletedTopics#matches hears} of it; and such a trigger is due only while it has some.
 */
public interface EndedExecutions {
    /** In the order of their ids. */
    List<ExecutionId> waitingFor(String trigger, int limit);

    void remove(String trigger, Collection<ExecutionId> executions);
}
