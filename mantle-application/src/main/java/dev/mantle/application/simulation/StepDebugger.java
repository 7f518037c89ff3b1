package dev.mantle.application.simulation;

import dev.mantle.application.interpreter.ExecutionObserver;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The person at the terminal during an interactive run or a single step. */
public interface StepDebugger extends ExecutionObserver {
    /** Asks what to do with an action that is about to run. After an {@link Edit} it is asked again. */
    Choice pause(Pause pause);

    /** Asks for the decision of a {@code flow/approval} step, since no other process can reach this run. */
    boolean approves(String path, String message);

    /**
     * An action that is about to run.
     *
     * @param params evaluated; one that cannot be is shown as it is written
     * @param problem why the params cannot be used as they are
     * @param previous the path of the action before it
     */
    record Pause(
            String path,
            String action,
            int attempt,
            Map<String, @Nullable Object> params,
            @Nullable String problem,
            @Nullable String previous) {}

    sealed interface Choice {}

    enum Order implements Choice {
        RUN,
        SKIP,
        /** Goes back to before the previous action. */
        RETRY_PREVIOUS,
        /** Ends the run; no further action runs, not even a hook's. */
        ABORT
    }

    /** Sets some of the params, for this attempt. The values are taken as they are, with no placeholders. */
    record Edit(Map<String, @Nullable Object> params) implements Choice {}
}
