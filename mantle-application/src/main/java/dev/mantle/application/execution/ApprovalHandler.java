package dev.mantle.application.execution;

import static java.util.Objects.requireNonNull;

import dev.mantle.application.node.NodeWakeups;
import dev.mantle.domain.ConflictException;
import dev.mantle.domain.execution.Approval;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.journal.JournalState;
import dev.mantle.domain.journal.StepPath;
import dev.mantle.domain.journal.StepRecord;
import dev.mantle.domain.store.ExecutionStore;
import dev.mantle.domain.store.Signal;
import dev.mantle.domain.store.SignalStore;
import dev.mantle.domain.value.Text;
import dev.mantle.domain.value.Values;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds waiting approvals and decides them. The first decision on a step is the one that counts. */
@Singleton
final class ApprovalHandler {
    private final ExecutionReader reader;
    private final ExecutionStore store;
    private final SignalStore signals;
    private final NodeWakeups wakeups;
    private final ExecutionLauncher launcher;

    @Inject
    ApprovalHandler(
            ExecutionReader reader,
            ExecutionStore store,
            SignalStore signals,
            NodeWakeups wakeups,
            ExecutionLauncher launcher) {
        this.reader = reader;
        this.store = store;
        this.signals = signals;
        this.wakeups = wakeups;
        this.launcher = launcher;
    }

    List<Approval> waitingIn(ExecutionId id) {
        return open(reader.stored(id).summary()).map(Open::approval).toList();
    }

    Approval decide(ExecutionId id, @Nullable String step, boolean approved, String comment, String actor) {
        Open open = choose(reader.stored(id).summary(), step);
        Approval approval = open.approval();
        Map<String, @Nullable Object> data =
                Values.ordered("approved", approved, "comment", comment, "step", approval.path());
        Signal decision = new Signal(approval.execution(), open.signal(), data, actor, launcher.now());
        Signal first = signals.send(decision, approved ? "approval.approved" : "approval.rejected")
                .orElseThrow(() -> new ConflictException("execution " + approval.execution() + " has ended"));
        if (!first.equals(decision)) {
            throw new ConflictException("step \"" + approval.path() + "\" has just been decided by " + first.actor());
        }
        wakeups.signalled(approval.execution());
        return approval;
    }

    private Open choose(ExecutionSummary execution, @Nullable String step) {
        List<Open> all = open(execution).toList();
        if (all.isEmpty()) {
            throw new ConflictException(
                    "execution " + execution.id() + " is " + execution.status() + " and has no approval to decide");
        }
        List<Open> byPath =
                all.stream().filter(open -> open.approval().path().equals(step)).toList();
        List<Open> matches = !byPath.isEmpty()
                ? byPath
                : all.stream()
                        .filter(open -> step == null
                                || new StepPath(open.approval().path()).name().equals(step))
                        .toList();
        if (matches.size() == 1) {
            return matches.get(0);
        }
        String choices = Text.abridge(
                all.stream().map(open -> open.describeFrom(execution.id())).collect(Collectors.joining(", ")), 500);
        throw new ConflictException((matches.isEmpty()
                        ? "step \"" + step + "\" is not waiting for approval"
                        : "several approvals are waiting")
                + "; name one of: " + choices);
    }

    private Stream<Open> open(ExecutionSummary execution) {
        if (execution.status().isFinished()) {
            return Stream.empty();
        }
        ExecutionId id = execution.id();
        List<StepRecord> steps = new JournalState(reader.entries(id)).steps().toList();
        Set<String> decided = signals.all(id).stream().map(Signal::key).collect(Collectors.toSet());
        Instant now = launcher.now();
        Stream<Open> own = steps.stream()
                .flatMap(step -> step.waiting().stream()
                        .filter(wait -> wait.signal() != null
                                && wait.signal().startsWith(Signal.approval(step.path()))
                                && !decided.contains(wait.signal()))
                        .filter(wait -> wait.until() == null || wait.until().isAfter(now))
                        .map(wait -> new Open(
                                new Approval(id, step.path().value(), wait.description()),
                                requireNonNull(wait.signal()))));
        return Stream.concat(own, store.children(id).stream().flatMap(this::open));
    }

    private record Open(Approval approval, String signal) {
        String describeFrom(ExecutionId asked) {
            return approval.path()
                    + (approval.execution().equals(asked) ? "" : " in execution " + approval.execution());
        }
    }
}
