package dev.mantle.application.inmemory;

import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.store.EndedExecutions;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

final class InMemoryEndedExecutions implements EndedExecutions {
    private final InMemoryTables tables;

    InMemoryEndedExecutions(InMemoryTables tables) {
        this.tables = tables;
    }

    @Override
    public List<ExecutionId> waitingFor(String trigger, int limit) {
        synchronized (tables) {
            return Stream.ofNullable(tables.triggers.get(trigger))
                    .flatMap(row -> row.endings.stream())
                    .limit(limit)
                    .toList();
        }
    }

    @Override
    public void remove(String trigger, Collection<ExecutionId> executions) {
        synchronized (tables) {
            Optional.ofNullable(tables.triggers.get(trigger)).ifPresent(row -> executions.forEach(row.endings::remove));
        }
    }
}
