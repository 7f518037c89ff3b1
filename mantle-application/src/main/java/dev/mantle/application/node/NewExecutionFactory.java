package dev.mantle.application.node;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.definition.WorkflowDefinition;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.store.NewExecution;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Describes a new execution for those who store it in a transaction of their own. */
public interface NewExecutionFactory {
    /** A new time-ordered id. */
    ExecutionId newId();

    /** Throws {@link InvalidInputException} if the inputs are wrong. */
    NewExecution plan(
            WorkflowDefinition definition,
            Map<String, @Nullable Object> inputs,
            Map<String, @Nullable Object> trigger,
            String actor);
}
