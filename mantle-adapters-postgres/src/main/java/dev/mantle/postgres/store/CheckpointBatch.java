package dev.mantle.postgres.store;

import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.store.Checkpoint;
import dev.mantle.domain.store.Node;
import dev.mantle.domain.store.Signal;
import dev.mantle.domain.value.Json;
import java.util.ArrayList;
import java.util.List;

/** Checkpoints sorted into the arrays that {@link CheckpointSql} takes. */
final class CheckpointBatch {
    private final List<Checkpoint> stays = new ArrayList<>();
    private final List<Checkpoint> releasing = new ArrayList<>();
    private final List<Checkpoint.Release> releases = new ArrayList<>();
    private final List<Checkpoint> ending = new ArrayList<>();
    private final List<Checkpoint.End> ends = new ArrayList<>();
    private final List<ExecutionId> signalIds = new ArrayList<>();
    private final List<String> signalKeys = new ArrayList<>();
    private final JournalRows entries = new JournalRows();

    CheckpointBatch(List<Checkpoint> checkpoints) {
        for (Checkpoint checkpoint : checkpoints) {
            ExecutionId id = checkpoint.lease().execution();
            entries.add(id, checkpoint.position(), checkpoint.entries());
            for (String key : checkpoint.acknowledged()) {
                signalIds.add(id);
                signalKeys.add(key);
            }
            if (checkpoint.exit() instanceof Checkpoint.Release release) {
                releasing.add(checkpoint);
                releases.add(release);
            } else if (checkpoint.exit() instanceof Checkpoint.End end) {
                ending.add(checkpoint);
                ends.add(end);
            } else {
                stays.add(checkpoint);
            }
        }
    }

    CheckpointSql shape() {
        boolean acknowledges = !signalKeys.isEmpty();
        return stays.size() + releases.size() + ends.size() == 1
                ? new CheckpointSql(
                        stays.size(), releases.size(), ends.size(), BatchRows.shape(entries.size()), acknowledges)
                : new CheckpointSql(
                        BatchRows.ANY,
                        releases.isEmpty() ? 0 : BatchRows.ANY,
                        ends.isEmpty() ? 0 : BatchRows.ANY,
                        BatchRows.ANY,
                        acknowledges);
    }

    SqlArguments arguments(Node node, Json json) {
        SqlArguments arguments = entries.arguments(json);
        fences(arguments, "stay", stays);
        fences(arguments, "release", releasing);
        fences(arguments, "end", ending);
        return arguments
                .and("node", node.id())
                .and("lease", node.leaseDuration())
                .column(
                        "stay_progressed",
                        stays,
                        stay -> stay.entries().stream()
                                .anyMatch(entry -> entry.kind().endsStep()))
                .column("release_waiting", releases, Checkpoint.Release::waiting)
                .column("release_wake_at", releases, Checkpoint.Release::wakeAt)
                .column("release_at", releases, Checkpoint.Release::at)
                .column("end_status", ends, Checkpoint.End::status)
                .column("end_outputs", ends, end -> json.write(end.outputs()))
                .column("end_error", ends, Checkpoint.End::error)
                .column("end_actor", ends, Checkpoint.End::actor)
                .column("end_at", ends, Checkpoint.End::at)
                .and("childEnded", Signal.CHILD_ENDED)
                .and("signalIds", signalIds)
                .and("signalKeys", signalKeys);
    }

    static SqlArguments fences(SqlArguments arguments, String part, List<Checkpoint> checkpoints) {
        return arguments
                .column(
                        part + "_id",
                        checkpoints,
                        checkpoint -> checkpoint.lease().execution())
                .column(
                        part + "_epoch",
                        checkpoints,
                        checkpoint -> checkpoint.lease().epoch())
                .integers(part + "_position", checkpoints, Checkpoint::position)
                .integers(
                        part + "_length",
                        checkpoints,
                        checkpoint ->
                                checkpoint.position() + checkpoint.entries().size());
    }
}
