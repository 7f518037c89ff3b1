package dev.mantle.domain.resume;

import static java.util.Objects.requireNonNull;

import dev.mantle.domain.definition.Body;
import dev.mantle.domain.definition.Loop;
import dev.mantle.domain.definition.Step;
import dev.mantle.domain.definition.StepGraph;
import dev.mantle.domain.definition.Workflow;
import dev.mantle.domain.definition.WorkflowHook;
import dev.mantle.domain.execution.StepStatus;
import dev.mantle.domain.journal.DecisionKeys;
import dev.mantle.domain.journal.EarlyEnd;
import dev.mantle.domain.journal.JournalEntry;
import dev.mantle.domain.journal.JournalState;
import dev.mantle.domain.journal.StepPath;
import dev.mantle.domain.journal.StepRecord;
import dev.mantle.domain.journal.StepResult;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Picks the entries with which a resumed execution's journal begins: steps that completed, and failures that the
 * workflow went past. The interpreter then finds them as it would after a crash.
 */
public final class ReusedEntries {
    private final JournalState journal;
    private final Optional<EarlyEnd> earlyEnd;
    private final Instant now;
    private final Set<StepPath> kept = new HashSet<>();
    private final Set<StepPath> continued = new HashSet<>();
    private final CancelledPostHooks cutHooks;
    private final Map<StepPath, List<JournalEntry>> decisions = new HashMap<>();

    private ReusedEntries(List<JournalEntry> entries, Instant now) {
        this.journal = new JournalState(entries);
        this.earlyEnd = EarlyEnd.in(journal);
        this.cutHooks = new CancelledPostHooks(journal);
        this.now = now;
    }

    public static List<JournalEntry> select(
            Workflow workflow, List<JournalEntry> entries, StepsToRedo redo, Instant now) {
        ReusedEntries reuse = new ReusedEntries(entries, now);
        reuse.block(StepsToRedo.onStart(workflow), StepPath.ROOT.child(WorkflowHook.ON_START.key()), redo);
        reuse.block(workflow.body(), StepPath.ROOT, redo);
        List<JournalEntry> selected = new ArrayList<>();
        for (JournalEntry entry : entries) {
            // A decision stands where its step began, so that the steps keep their order.
            Optional.ofNullable(reuse.decisions.remove(entry.path())).ifPresent(selected::addAll);
            if (reuse.keeps(entry) || reuse.carriesOver(entry)) {
                selected.add(entry);
            }
        }
        return selected;
    }

    /** The innermost choice holds: a hook that was cut off is left out of its step, but for the steps that it finished. */
    private boolean keeps(JournalEntry entry) {
        boolean failedJump =
                DecisionKeys.JUMP.equals(entry.key()) && entry.data().get("error") != null;
        return !failedJump
                && entry.path()
                        .lineage()
                        .filter(path -> kept.contains(path) || cutHooks.contains(path))
                        .reduce((outer, inner) -> inner)
                        .filter(kept::contains)
                        .isPresent();
    }

    /** An action that runs again gets what it needs to find the effects that its failed attempt already had. */
    private boolean carriesOver(JournalEntry entry) {
        return continued.contains(entry.path())
                && entry.key() != null
                && entry.key().startsWith(DecisionKeys.CHECKPOINT + DecisionKeys.LASTING);
    }

    private void block(Body.Block block, StepPath path, StepsToRedo redo) {
        if (block instanceof Body.Graph graph) {
            graph(graph.graph(), path, redo);
        } else {
            sequence(block.steps(), path, redo);
        }
    }

    private void graph(StepGraph graph, StepPath path, StepsToRedo redo) {
        Set<String> stale = new HashSet<>();
        for (int index = 0; index < graph.steps().size(); index++) {
            Step step = graph.steps().get(index);
            if (!stale.contains(step.name()) && redo.touches(step)) {
                graph.downstreamOf(index).forEach(later -> stale.add(later.name()));
            }
        }
        for (Step step : graph.steps()) {
            if (!stale.contains(step.name())) {
                step(step, path.child(step.name()), redo, step.continueOnError());
            }
        }
    }

    /** Follows the visits in the order in which they happened, up to the first that is not kept whole. */
    private void sequence(List<Step> steps, StepPath path, StepsToRedo redo) {
        int lastUsable = IntStream.range(0, steps.size())
                .filter(index -> redo.touches(steps.get(index)))
                .findFirst()
                .orElse(steps.size());
        List<Visit> visits = visitsOf(steps, path);
        // A failure that was handled by giving up is what the resume is meant to try again.
        boolean gaveUp = earlyEnd.filter(end -> end.error() != null
                        && (path.equals(StepPath.ROOT) || end.by().isInside(path)))
                .isPresent();
        Visit givenUpOn = visits.stream()
                .filter(visit -> gaveUp && visit.isHandledFailure())
                .reduce((first, second) -> second)
                .orElse(null);
        for (Visit visit : visits) {
            Step step = steps.get(visit.index());
            boolean passable = (visit.isHandledFailure() || step.continueOnError()) && !visit.equals(givenUpOn);
            if (visit.index() > lastUsable || !step(step, visit.record().path(), redo, passable)) {
                return;
            }
        }
    }

    private List<Visit> visitsOf(List<Step> steps, StepPath path) {
        List<Visit> visits = new ArrayList<>();
        for (int index = 0; index < steps.size(); index++) {
            StepPath first = path.child(steps.get(index).name());
            for (int number = 1; journal.has(first.visit(number)); number++) {
                StepRecord record = journal.at(first.visit(number));
                if (record.status() != StepStatus.SKIPPED) {
                    visits.add(new Visit(index, record));
                }
            }
        }
        visits.sort(Comparator.comparingInt(visit -> visit.record().endPosition()));
        return visits;
    }

    /**
     * Keeps what it can of a step, and tells whether its result stands.
     *
     * @param passable whether the workflow went on if it failed
     */
    private boolean step(Step step, StepPath path, StepsToRedo redo, boolean passable) {
        if (redo.covers(step)) {
            return false;
        }
        StepResult result = journal.at(path).result().orElse(StepResult.PENDING);
        boolean stands =
                (result.isCompleted() || (result.isFailed() && passable)) && !redo.touches(step) && !endedWithin(path);
        if (stands && !cutHooks.liesInBodyOf(path)) {
            kept.add(path);
        } else if (step.loop() == null) {
            body(step, path, redo);
        } else if (!redo.changesItemsOf(step.loop())) {
            loop(step, path, redo);
        }
        if (stands) {
            sequence(step.post().steps(), path.post(), StepsToRedo.NOTHING);
        }
        return stands;
    }

    private void loop(Step step, StepPath path, StepsToRedo redo) {
        Optional<Map<String, @Nullable Object>> plan = journal.at(path).decision(DecisionKeys.ROUNDS);
        boolean isWhile = step.loop() instanceof Loop.While;
        int keptBefore = kept.size();
        List<StepPath> unfinished = new ArrayList<>();
        int rounds = isWhile
                ? Loop.MAX_ROUNDS
                : plan.map(value -> ((List<?>) requireNonNull(value.get("items"))).size())
                        .orElse(0);
        for (int index = 0; index < rounds; index++) {
            StepPath round = path.round(index);
            StepRecord record = journal.at(round);
            StepResult result = record.result()
                    .or(() -> record.decision(DecisionKeys.ROUND_END).map(StepResult::fromValue))
                    .orElse(StepResult.PENDING);
            if (result.isCompleted() && !redo.touches(step) && !endedWithin(round) && !cutHooks.liesInBodyOf(round)) {
                kept.add(round);
            } else {
                if (journal.has(round)) {
                    unfinished.add(round);
                }
                body(step, round, redo);
                if (isWhile) {
                    break;
                }
            }
        }
        if (kept.size() == keptBefore) {
            return;
        } else if (!isWhile) {
            decide(path, DecisionKeys.ROUNDS, plan.orElseThrow());
        }
        if (!redo.touches(step)
                && journal.at(path)
                        .decision(DecisionKeys.BREAK)
                        .filter(Map::isEmpty)
                        .isPresent()) {
            decide(path, DecisionKeys.BREAK, Map.of());
            unfinished.forEach(round -> decide(round, DecisionKeys.ENTERED, Map.of()));
        }
    }

    private void body(Step step, StepPath path, StepsToRedo redo) {
        if (step.body() instanceof Body.Block block) {
            block(block, path, redo);
        } else if (step.body() instanceof Body.TemplateCall template) {
            block(template.steps(), path, StepsToRedo.NOTHING);
        } else {
            continued.add(path);
            StepRecord record = journal.at(path);
            record.decision(DecisionKeys.CHILD + record.attempts())
                    .ifPresent(child -> decide(path, DecisionKeys.EARLIER_CHILD, child));
        }
    }

    private boolean endedWithin(StepPath path) {
        return earlyEnd.filter(end -> end.by().equals(path) || end.by().isInside(path))
                .isPresent();
    }

    private void decide(StepPath path, String key, Map<String, @Nullable Object> value) {
        decisions
                .computeIfAbsent(path, unused -> new ArrayList<>())
                .add(new JournalEntry(path, JournalEntry.Kind.DECISION, 0, key, value, null, now));
    }

    private record Visit(int index, StepRecord record) {
        boolean isHandledFailure() {
            return record.status() == StepStatus.FAILED
                    && record.decision(DecisionKeys.JUMP)
                            .filter(jump -> jump.get("to") != null)
                            .isPresent();
        }
    }
}
