package dev.mantle.application.memory;

import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.journal.Entry;
import dev.mantle.domain.journal.StepPath;
import dev.mantle.domain.store.Node;
import dev.mantle.domain.store.Signal;
import dev.mantle.domain.store.Signals;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

final class InMemorySignals implements Signals {
    private final Tables tables;

    InMemorySignals(Tables tables) {
        this.tables = tables;
    }

    @Override
    public Optional<Signal> send(Signal signal, @Nullable String auditAction) {
        synchronized (tables) {
            Row row = tables.unfinished.get(signal.execution());
            if (row == null) {
                return Optional.empty();
            }
            if (row.receive(signal) && auditAction != null) {
                tables.audit.signalled(signal, auditAction);
            }
            return Optional.ofNullable(row.signals.get(signal.key()));
        }
    }

    @Override
    public List<Signal> all(ExecutionId id) {
        synchronized (tables) {
            Row row = tables.executions.get(id);
            return row == null ? List.of() : List.copyOf(row.signals.values());
        }
    }

    @Override
    public List<Signal> unacknowledged(Node node) {
        synchronized (tables) {
            return tables.unfinished.values().stream()
                    .filter(row -> row.isHeldBy(node))
                    .flatMap(row -> row.unacknowledged.values().stream())
                    .toList();
        }
    }

    @Override
    public List<ExecutionId> awaitingApproval(int limit) {
        synchronized (tables) {
            return tables.unfinished.values().stream()
                    .filter(InMemorySignals::awaitsApproval)
                    .map(Row::id)
                    .sorted(Tables.ID_ORDER)
                    .limit(limit)
                    .toList();
        }
    }

    private static boolean awaitsApproval(Row row) {
        Map<StepPath, Entry> last = new HashMap<>();
        row.journal.forEach(entry -> last.put(entry.path(), entry));
        return last.values().stream()
                .filter(entry -> entry.kind() == Entry.Kind.WAITING)
                .map(Entry::key)
                .anyMatch(key -> key != null && key.startsWith(Signal.APPROVAL) && !row.signals.containsKey(key));
    }
}
