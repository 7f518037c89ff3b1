package dev.mantle.application.interpreter;

import dev.mantle.application.heap.MemoryBudget;
import dev.mantle.domain.journal.StepPath;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One call of an ordinary action.
 *
 * @param part names a call that another makes within the step; empty for the step's own
 * @param scope whose own deadline is this call's timeout
 * @param timed whether its time limit is meant for all that it does, as a step's own {@code timeout} is
 */
record ActionRequest(
        String action,
        @Nullable String credential,
        StepPath path,
        int attempt,
        Map<String, @Nullable Object> params,
        String part,
        CancelScope scope,
        boolean timed,
        MemoryBudget.Reservation memory) {}
