package dev.mantle.application.inmemory;

import static java.util.Objects.requireNonNull;

import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.store.Lease;
import dev.mantle.domain.store.LeaseStore;
import dev.mantle.domain.store.Node;
import dev.mantle.domain.store.Signal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

final class InMemoryLeases implements LeaseStore {
    private final InMemoryTables tables;

    InMemoryLeases(InMemoryTables tables) {
        this.tables = tables;
    }

    @Override
    public List<ClaimedExecution> claim(Node node, ClaimFilter wanted, Instant now) {
        synchronized (tables) {
            List<ReadyExecution> ready = new ArrayList<>();
            List<ReadyExecution> suspects = new ArrayList<>();
            for (ExecutionRow row : tables.unfinished.values()) {
                if (matchesFilter(row, node, wanted)) {
                    readySince(row, wanted, now)
                            .ifPresent(since ->
                                    (isSuspect(row, wanted) ? suspects : ready).add(new ReadyExecution(row, since)));
                }
            }
            suspects.stream()
                    .filter(one -> one.row().adoptions < wanted.maxAdoptions())
                    .min(Comparator.<ReadyExecution>comparingInt(one -> -one.row().adoptions)
                            .thenComparing(ReadyExecution::since))
                    .ifPresent(ready::add);
            return ready.stream()
                    .sorted(Comparator.comparing(ReadyExecution::since)
                            .thenComparing(one -> one.row().id(), InMemoryTables.ID_ORDER))
                    .limit(wanted.limit())
                    .map(one -> take(one.row(), node, now))
                    .toList();
        }
    }

    private static boolean isSuspect(ExecutionRow row, ClaimFilter wanted) {
        return row.hold != null && row.adoptions >= ClaimFilter.PLAIN_ADOPTIONS && !isInFamily(row, wanted);
    }

    private static boolean isInFamily(ExecutionRow row, ClaimFilter wanted) {
        return wanted.families().contains(row.id())
                || wanted.families().contains(row.stored.origin().root());
    }

    private static boolean matchesFilter(ExecutionRow row, Node node, ClaimFilter wanted) {
        if (isInFamily(row, wanted)) {
            return true;
        }
        return wanted.actions() != null && row.canRunOn(node.host(), wanted.actions());
    }

    private Optional<Instant> readySince(ExecutionRow row, ClaimFilter wanted, Instant now) {
        if (row.hold != null) {
            return Optional.of(row.hold.until())
                    .filter(until -> wanted.maxAdoptions() > 0 && !until.isAfter(tables.clock.instant()));
        }
        Optional<Instant> due =
                row.status() == ExecutionStatus.PENDING && row.admission == ExecutionRow.Admission.ADMITTED
                        ? Optional.of(row.summary().createdAt())
                        : Optional.ofNullable(row.wakeAt).filter(wakeAt -> !wakeAt.isAfter(now));
        return Stream.concat(due.stream(), row.unacknowledged.values().stream().map(Signal::at))
                .min(Comparator.naturalOrder());
    }

    private ClaimedExecution take(ExecutionRow row, Node node, Instant now) {
        ExecutionStatus before = row.status();
        boolean lapsed = row.hold != null;
        row.run(now);
        row.leaseTo(node, tables.clock);
        row.epoch++;
        row.wakeAt = null;
        if (row.admission != ExecutionRow.Admission.ADMITTED) {
            row.admission = ExecutionRow.Admission.BYPASSED;
        }
        if (lapsed) {
            row.adoptions++;
            tables.audit.changed(row, before, "execution.adopted", InMemoryAuditLog.ENGINE, now);
        } else if (before != ExecutionStatus.RUNNING) {
            String action = before == ExecutionStatus.PENDING ? "execution.started" : "execution.woken";
            tables.audit.changed(row, before, action, InMemoryAuditLog.ENGINE, now);
        }
        return new ClaimedExecution(
                row.lease(), row.stored, row.adoptions, row.journal.isEmpty() && row.signals.isEmpty());
    }

    @Override
    public Set<Lease> renew(Node node, Collection<Lease> leases) {
        synchronized (tables) {
            Set<Lease> held = new HashSet<>();
            for (Lease lease : leases) {
                ExecutionRow row = tables.findLeased(lease, node);
                if (row != null) {
                    row.leaseTo(node, tables.clock);
                    held.add(lease);
                }
            }
            return held;
        }
    }

    @Override
    public void admit(Instant now) {
        synchronized (tables) {
            for (ExecutionRow row : tables.unfinished.values()) {
                if (row.admission == ExecutionRow.Admission.DEFERRED
                        && !now.isBefore(requireNonNull(row.accepted.notBefore()))) {
                    row.admission = row.accepted.limit() == null
                            ? ExecutionRow.Admission.ADMITTED
                            : ExecutionRow.Admission.QUEUED;
                }
            }
            tables.unfinished.values().stream()
                    .filter(row -> row.admission == ExecutionRow.Admission.QUEUED)
                    .sorted(ExecutionRow.OLDEST_FIRST)
                    .collect(Collectors.groupingBy(row -> row.summary().workflow()))
                    .forEach(this::admit);
        }
    }

    private void admit(String workflow, List<ExecutionRow> queue) {
        long admitted = tables.count(workflow, ExecutionRow.Admission.ADMITTED);
        for (ExecutionRow row : queue) {
            if (admitted++ >= requireNonNull(row.accepted.limit()).max()) {
                return;
            }
            row.admission = ExecutionRow.Admission.ADMITTED;
        }
    }

    @Override
    public Backlog backlog() {
        synchronized (tables) {
            List<Instant> times = tables.unfinished.values().stream()
                    .filter(row ->
                            row.status() == ExecutionStatus.PENDING && row.admission == ExecutionRow.Admission.ADMITTED)
                    .map(row -> row.summary().createdAt())
                    .sorted()
                    .toList();
            return new Backlog(times.size(), times.isEmpty() ? null : times.get(0));
        }
    }

    private record ReadyExecution(ExecutionRow row, Instant since) {}
}
