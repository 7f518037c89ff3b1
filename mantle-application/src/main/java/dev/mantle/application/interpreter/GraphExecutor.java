package dev.mantle.application.interpreter;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.mantle.application.concurrent.Futures;
import dev.mantle.domain.definition.Body;
import dev.mantle.domain.definition.Step;
import dev.mantle.domain.definition.StepGraph;
import dev.mantle.domain.execution.StepStatus;
import dev.mantle.domain.journal.StepPath;
import dev.mantle.domain.journal.StepRecord;
import dev.mantle.domain.journal.StepResult;
import dev.mantle.domain.value.Values;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Runs each step of a graph (a DAG) as soon as those that it waits for have finished. */
final class GraphExecutor {
    private final StepExecutor steps;
    private final BranchScheduler scheduler;
    private final JournalRecorder recorder;
    private final Body.Graph block;
    private final StepGraph graph;
    private final StepFrame frame;
    private final CancelScope scope;
    private final StrategyTracker tracker;
    private final BranchGroup branches;
    private final int[] unfinishedBefore;
    private final BitSet blocked = new BitSet();

    /** The indexes of steps that are ready, and that the journal shows as entered. A replay takes these first. */
    private final List<Integer> entered = new ArrayList<>();

    private final PriorityQueue<Integer> ready = new PriorityQueue<>();

    GraphExecutor(
            StepExecutor steps,
            BranchScheduler scheduler,
            JournalRecorder recorder,
            Body.Graph block,
            StepFrame frame) {
        this.steps = steps;
        this.scheduler = scheduler;
        this.recorder = recorder;
        this.block = block;
        this.graph = block.graph();
        this.frame = frame;
        this.scope = frame.scope().nested();
        this.tracker = new StrategyTracker(block.strategy(), scope);
        this.branches = new BranchGroup(scheduler, tracker);
        this.unfinishedBefore = new int[graph.steps().size()];
    }

    CompletableFuture<StepResult> run() {
        for (int index = 0; index < unfinishedBefore.length; index++) {
            unfinishedBefore[index] = graph.waitsFor(index).size();
            offerIfReady(index);
        }
        return Futures.repeatWhile(() -> !entered.isEmpty() || !ready.isEmpty() || branches.active() > 0, this::advance)
                .thenApply(unused -> tracker.verdict(
                                frame.scope().isStopped(recorder.now()), name -> "step \"" + name + "\"")
                        .withOutput(output()));
    }

    private CompletableFuture<Void> advance() {
        if (!entered.isEmpty()) {
            // These have had their turn under max_concurrent already.
            List<Integer> wave = List.copyOf(entered);
            entered.clear();
            return branches.start(wave, this::runStep);
        }
        return ready.isEmpty() || room() <= 0 ? branches.nextEnd() : scheduler.whenReady(this::startReady);
    }

    private CompletableFuture<Void> startReady() {
        List<Integer> wave = new ArrayList<>();
        while (wave.size() < room() && !ready.isEmpty()) {
            wave.add(ready.remove());
        }
        return branches.start(wave, this::runStep);
    }

    private int room() {
        return steps.concurrency(block.maxConcurrent()) - branches.active();
    }

    private CompletableFuture<Void> runStep(int index) {
        Step step = graph.steps().get(index);
        StepFrame here = frame.at(pathOf(index)).under(scope).seeing(() -> graph.upstreamOf(index));
        CompletableFuture<StepResult> ended =
                blocked.get(index) && !recordOf(index).isEntered()
                        ? completedFuture(steps.skip(step, here, steps.unreached()))
                        : steps.run(step, here);
        return ended.thenCompose(result -> {
            tracker.count(step.name(), result, recordOf(index).endPosition(), step.continueOnError());
            return steps.runPostHook(step, result, here).thenAccept(hookCancelled -> {
                if (hookCancelled) {
                    tracker.postHookCancelled();
                }
                release(index, result.isCancelled() || (result.isFailed() && !step.continueOnError()));
            });
        });
    }

    /** Lets the steps that wait for this one go on, or has them left out. */
    private void release(int index, boolean blocks) {
        for (int next : graph.awaitedBy(index)) {
            blocked.set(next, blocked.get(next) || blocks);
            unfinishedBefore[next]--;
            offerIfReady(next);
        }
    }

    private void offerIfReady(int index) {
        if (unfinishedBefore[index] == 0) {
            (recordOf(index).isEntered() ? entered : ready).add(index);
        }
    }

    private StepRecord recordOf(int index) {
        return recorder.journal().at(pathOf(index));
    }

    private StepPath pathOf(int index) {
        return frame.path().child(graph.steps().get(index).name());
    }

    private Map<String, @Nullable Object> output() {
        return switch (block.strategy()) {
            case ALL_SUCCEED -> Map.of();
            case ANY_SUCCEED -> Values.ordered("winner", tracker.winner().orElse(null));
            case BEST_EFFORT ->
                Values.ordered("succeeded", namesOf(StepStatus.COMPLETED), "failed", namesOf(StepStatus.FAILED));
        };
    }

    private List<String> namesOf(StepStatus status) {
        return graph.steps().stream()
                .map(Step::name)
                .filter(name -> frame.context().resultOf(name).status() == status)
                .toList();
    }
}
