package dev.mantle.application.inmemory;

import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.store.Node;
import dev.mantle.domain.store.NodeStore;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;

final class InMemoryNodes implements NodeStore {
    private final InMemoryTables tables;

    InMemoryNodes(InMemoryTables tables) {
        this.tables = tables;
    }

    @Override
    public Instant now() {
        return tables.clock.instant();
    }

    @Override
    public void heartbeat(Node worker, Set<String> actions, Duration validFor) {
        synchronized (tables) {
            Instant now = now();
            tables.nodes.values().removeIf(row -> row.expiresAt().isBefore(now.minus(RETENTION)));
            tables.nodes.put(worker.id(), new NodeRow(worker.host(), Set.copyOf(actions), now.plus(validFor)));
        }
    }

    @Override
    public void remove(Node worker) {
        synchronized (tables) {
            tables.nodes.remove(worker.id());
        }
    }

    @Override
    public boolean hasWorkerFor(ExecutionId execution) {
        synchronized (tables) {
            ExecutionRow row = tables.unfinished.get(execution);
            return row != null
                    && tables.nodes.values().stream()
                            .anyMatch(node ->
                                    node.expiresAt().isAfter(now()) && row.canRunOn(node.host(), node.actions()));
        }
    }

    record NodeRow(String host, Set<String> actions, Instant expiresAt) {}
}
