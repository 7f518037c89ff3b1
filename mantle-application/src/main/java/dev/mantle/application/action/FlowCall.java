package dev.mantle.application.action;

import dev.mantle.domain.journal.StepPath;
import dev.mantle.domain.store.Signal;
import dev.mantle.domain.store.StoredExecution;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One attempt at a step, as a {@link FlowAction} sees it. */
public interface FlowCall {
    Map<String, @Nullable Object> params();

    int attempt();

    /** When this attempt first began. */
    Instant startedAt();

    Instant now();

    StepPath path();

    StoredExecution execution();

    /** The journal's decision under this key, made now if there is none. */
    Map<String, @Nullable Object> decide(String key, Supplier<Map<String, @Nullable Object>> choice);

    Optional<Map<String, @Nullable Object>> decided(String key);

    /** Commits what has been decided, then does work on the stores, again and again while the database is away. */
    <T> T outside(Supplier<T> work);

    void sleepUntil(Instant due) throws WaitCancelledException;

    /**
     * Waits for a signal.
     *
     * @param soon whether it is expected within moments, so that the execution should stay on this node for a while
     */
    Signal await(String key, String description, boolean soon) throws WaitCancelledException;

    /** Waits for a signal although the step has been stopped, but only until then; tells whether it came. */
    boolean awaitRegardless(String key, Instant until);

    /** Ends the execution as completed, or as failed with this error. */
    void endExecution(@Nullable String error);
}
