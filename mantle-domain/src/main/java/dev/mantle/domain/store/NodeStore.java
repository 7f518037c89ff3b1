package dev.mantle.domain.store;

import dev.mantle.domain.execution.ExecutionId;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;

/** What the nodes know about each other: the time that they share, and which workers are alive. */
public interface NodeStore {
    /** How long a worker that died is still listed. */
    Duration RETENTION = Duration.ofHours(1);

    /** The database's time. */
    Instant now();

    /**
     * Records that a worker with these actions is alive, and counts as such for {@code validFor}. Also removes the workers
     * whose last heartbeat expired more than {@link #RETENTION} ago.
     */
    void heartbeat(Node worker, Set<String> actions, Duration validFor);

    void remove(Node worker);

    /** Whether the execution is unfinished, and a live worker could claim it by its actions and its host. */
    boolean hasWorkerFor(ExecutionId execution);
}
