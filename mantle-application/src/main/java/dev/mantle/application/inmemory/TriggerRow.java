package dev.mantle.application.inmemory;

import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.store.TriggerEventStore;
import dev.mantle.domain.trigger.Trigger;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** One trigger, with its keys and who polls it. */
final class TriggerRow {
    final Map<String, TriggerEventStore.Claim> keys = new HashMap<>();
    final Set<ExecutionId> endings = new TreeSet<>(InMemoryTables.ID_ORDER);
    Trigger trigger;
    Instant dueAt;
    Map<String, @Nullable Object> cursor = Map.of();
    long epoch;
    int failures;

    @Nullable
    String address;

    @Nullable
    Instant leaseUntil;

    @Nullable
    String error;

    TriggerRow(Trigger trigger) {
        this.trigger = trigger;
        this.dueAt = trigger.activeSince();
    }

    /** Ends any poll, forgets its failures, and makes the trigger due. */
    void restart() {
        epoch++;
        leaseUntil = null;
        failures = 0;
        error = null;
        dueAt = trigger.activeSince();
    }
}
