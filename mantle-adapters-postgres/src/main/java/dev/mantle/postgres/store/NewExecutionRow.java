package dev.mantle.postgres.store;

import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.store.ExecutionStore;
import dev.mantle.domain.store.Lease;
import dev.mantle.domain.store.NewExecution;
import dev.mantle.domain.store.Node;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A new execution on its way into the tables.
 *
 * @param idempotencyHash of the workflow and the key, since a key may be longer than an index allows
 */
record NewExecutionRow(NewExecution execution, @Nullable String idempotencyHash, boolean admitted) {
    static NewExecutionRow of(NewExecution execution, Json json) {
        String key = execution.idempotencyKey();
        String workflow = execution.execution().summary().workflow();
        return new NewExecutionRow(
                execution, key == null ? null : Text.sha256(json.write(List.of(workflow, key))), true);
    }

    NewExecutionRow queued() {
        return new NewExecutionRow(execution, idempotencyHash, false);
    }

    ExecutionSummary summary() {
        return execution.execution().summary();
    }

    ExecutionId id() {
        return summary().id();
    }

    /** Its version, if that must be the latest. */
    @Nullable
    Integer presumedLatest() {
        return execution.ifLatest() ? summary().version() : null;
    }

    /** The node that owns it from its creation, if any. */
    @Nullable
    Node initialOwner() {
        return admitted ? execution.owner() : null;
    }

    ExecutionStore.Created created(boolean held) {
        return new ExecutionStore.Created(held ? new Lease(id(), 1) : null);
    }
}
