package dev.mantle.application.memory;

import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.journal.JournalEntry;
import dev.mantle.domain.store.Checkpoint;
import dev.mantle.domain.store.JournalStore;
import dev.mantle.domain.store.Node;
import dev.mantle.domain.store.Signal;
import dev.mantle.domain.trigger.rules.RunCompletedTopics;
import java.util.List;
import java.util.Map;

final class InMemoryJournal implements JournalStore {
    private final InMemoryTables tables;

    InMemoryJournal(InMemoryTables tables) {
        this.tables = tables;
    }

    @Override
    public List<WriteResult> write(List<Checkpoint> checkpoints, Node node) {
        synchronized (tables) {
            return checkpoints.stream()
                    .map(checkpoint -> write(checkpoint, node))
                    .toList();
        }
    }

    private WriteResult write(Checkpoint checkpoint, Node node) {
        ExecutionRow row = tables.findLeased(checkpoint.lease(), node);
        if (row == null) {
            return WriteResult.LOST;
        }
        if (row.journal.size() == checkpoint.position()) {
            commit(row, checkpoint, node);
        } else if (checkpoint.exit() != null
                || row.journal.size()
                        != checkpoint.position() + checkpoint.entries().size()) {
            return WriteResult.LOST;
        }
        return row.unacknowledged.isEmpty() ? WriteResult.COMMITTED : WriteResult.SIGNALLED;
    }

    private void commit(ExecutionRow row, Checkpoint checkpoint, Node node) {
        row.leaseTo(node, tables.clock);
        for (JournalEntry entry : checkpoint.entries()) {
            row.journal.add(entry);
            tables.audit.step(row.id(), entry);
            if (entry.kind().endsStep()) {
                row.adoptions = 0;
            }
        }
        checkpoint.acknowledged().forEach(row.unacknowledged::remove);
        if (checkpoint.exit() instanceof Checkpoint.Release release) {
            release(row, release);
        } else if (checkpoint.exit() instanceof Checkpoint.End end) {
            end(row, end);
        }
    }

    private void release(ExecutionRow row, Checkpoint.Release release) {
        row.hold = null;
        row.adoptions = 0;
        row.wakeAt = release.wakeAt();
        if (release.waiting()) {
            row.suspend();
            tables.audit.changed(
                    row, ExecutionStatus.RUNNING, "execution.waiting", InMemoryAuditLog.ENGINE, release.at());
        }
    }

    private void end(ExecutionRow row, Checkpoint.End end) {
        row.hold = null;
        row.unacknowledged.clear();
        row.end(end);
        tables.triggers.values().stream()
                .filter(heard ->
                        RunCompletedTopics.matches(heard.trigger, row.summary().workflow(), end.status()))
                .forEach(heard -> heard.endings.add(row.id()));
        tables.unfinished.remove(row.id());
        tables.audit.changed(row, ExecutionStatus.RUNNING, "execution." + end.status(), end.actor(), end.at());
        ExecutionRow parent = tables.unfinished.get(row.summary().parent());
        if (parent != null) {
            parent.receive(
                    new Signal(parent.id(), Signal.childEnded(row.id()), Map.of(), InMemoryAuditLog.ENGINE, end.at()));
        }
    }

    @Override
    public List<JournalEntry> read(ExecutionId id, int skipped) {
        synchronized (tables) {
            ExecutionRow row = tables.executions.get(id);
            return row == null
                    ? List.of()
                    : List.copyOf(row.journal.subList(Math.min(skipped, row.journal.size()), row.journal.size()));
        }
    }
}
