package dev.mantle.domain.store;

import dev.mantle.domain.definition.WorkflowHook;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.journal.StepPath;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Word from outside to an execution: a cancel, a decision on an approval, a child's end. One for each key. */
public record Signal(ExecutionId execution, String key, Map<String, @Nullable Object> data, String actor, Instant at) {
    public static final String CANCEL = "cancel";

    /** What the key of a child's end starts with. */
    public static final String CHILD_ENDED = "child:";

    /** What the key of a decision on an approval starts with. */
    public static final String APPROVAL = "approval:";

    public static String childEnded(ExecutionId child) {
        return CHILD_ENDED + child;
    }

    /** Stops one of the hooks that follow the outcome. */
    public static String cancel(WorkflowHook hook) {
        return CANCEL + ":" + hook.key();
    }

    public static String approval(StepPath step) {
        return APPROVAL + step;
    }
}
