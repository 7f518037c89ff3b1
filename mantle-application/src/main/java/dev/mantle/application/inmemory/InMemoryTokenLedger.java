package dev.mantle.application.inmemory;

import dev.mantle.domain.budget.TokenLedger;
import dev.mantle.domain.budget.TokenUsage;
import dev.mantle.domain.execution.ExecutionId;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.UUID;

final class InMemoryTokenLedger implements TokenLedger {
    private final Map<ExecutionId, Map<UUID, Long>> uses = new HashMap<>();
    private final NavigableMap<LocalDate, Long> days = new TreeMap<>();

    @Override
    public synchronized void record(TokenUsage use) {
        if (uses.computeIfAbsent(use.execution(), id -> new HashMap<>()).putIfAbsent(use.id(), use.tokens()) == null) {
            days.merge(use.day(), use.tokens(), Long::sum);
        }
    }

    @Override
    public synchronized long usedBy(ExecutionId execution) {
        return sum(uses.getOrDefault(execution, Map.of()));
    }

    @Override
    public synchronized long usedSince(LocalDate day) {
        return sum(days.tailMap(day, true));
    }

    synchronized void forget(ExecutionId execution) {
        uses.remove(execution);
    }

    private static long sum(Map<?, Long> tokens) {
        return tokens.values().stream().mapToLong(Long::longValue).sum();
    }
}
