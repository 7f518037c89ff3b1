package dev.mantle.application.interpreter;

import dev.mantle.domain.definition.Body;
import dev.mantle.domain.definition.Step;
import dev.mantle.domain.definition.StepGraph;
import dev.mantle.domain.execution.StepStatus;
import dev.mantle.domain.journal.StepPath;
import dev.mantle.domain.journal.StepResult;
import dev.mantle.domain.value.Values;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs each step of a graph as soon as those that it waits for have finished. */
final class GraphExecutor {
    private final Run run;
    private final Body.Graph block;
    private final StepGraph graph;
    private final StepFrame place;
    private final CancelScope stop;
    private final StrategyTracker tally;
    private final int[] unfinishedBefore;
    private final BitSet blocked = new BitSet();
    private final PriorityQueue<Ready> ready = new PriorityQueue<>();

    GraphExecutor(Run run, Body.Graph block, StepFrame place) {
        this.run = run;
        this.block = block;
        this.graph = block.graph();
        this.place = place;
        this.stop = place.stop().nested();
        this.tally = new StrategyTracker(block.strategy(), stop);
        this.unfinishedBefore = new int[graph.steps().size()];
    }

    StepResult run() {
        for (int index = 0; index < unfinishedBefore.length; index++) {
            unfinishedBefore[index] = graph.waitsFor(index).size();
            offerIfReady(index);
        }
        Branches branches = new Branches(run);
        while (!ready.isEmpty() || branches.active() > 0) {
            List<Integer> wave = nextWave(run.concurrency(block.maxConcurrent()) - branches.active());
            if (wave.isEmpty()) {
                branches.awaitAny();
            } else if (wave.size() == 1
                    && branches.active() == 0
                    && (ready.isEmpty() || run.concurrency(block.maxConcurrent()) == 1)) {
                runStep(wave.get(0));
            } else {
                tally.launch(() -> wave.forEach(index -> branches.fork(() -> runStep(index))));
            }
        }
        return tally.verdict(place.stop().isStopped(run.now()), name -> "step \"" + name + "\"")
                .withOutput(output());
    }

    /** The ready steps that have come equally far, up to the room that there is. */
    private List<Integer> nextWave(int room) {
        List<Integer> wave = new ArrayList<>();
        Ready first = ready.peek();
        while (first != null
                && wave.size() < room
                && !ready.isEmpty()
                && ready.element().progress() == first.progress()) {
            wave.add(ready.remove().index());
        }
        return wave;
    }

    private void runStep(int index) {
        Step step = graph.steps().get(index);
        StepFrame here = new StepFrame(pathOf(index), place.context().seeing(() -> graph.upstreamOf(index)), stop);
        Consumer<StepResult> count = ending ->
                tally.count(step.name(), ending, run.journal().at(here.path()).endPosition(), step.continueOnError());
        StepResult result;
        if (blocked.get(index) && !run.journal().at(here.path()).isEntered()) {
            result = run.steps().leaveOut(step, here, run.steps().unreached());
            count.accept(result);
        } else {
            result = run.steps().run(step, here, count);
        }
        boolean blocks = result.isCancelled() || (result.isFailed() && !step.continueOnError());
        for (int next : graph.awaitedBy(index)) {
            blocked.set(next, blocked.get(next) || blocks);
            unfinishedBefore[next]--;
            offerIfReady(next);
        }
    }

    private void offerIfReady(int index) {
        if (unfinishedBefore[index] == 0) {
            StepPath path = pathOf(index);
            Progress progress = !run.journal().at(path).isEntered()
                    ? Progress.NEW
                    : run.journal().at(path).status().isFinished() ? Progress.FINISHED : Progress.BEGUN;
            ready.add(new Ready(progress, index));
        }
    }

    private StepPath pathOf(int index) {
        return place.path().child(graph.steps().get(index).name());
    }

    private Map<String, @Nullable Object> output() {
        return switch (block.strategy()) {
            case ALL_SUCCEED -> Map.of();
            case ANY_SUCCEED -> Values.ordered("winner", tally.winner().orElse(null));
            case BEST_EFFORT ->
                Values.ordered("succeeded", namesOf(StepStatus.COMPLETED), "failed", namesOf(StepStatus.FAILED));
        };
    }

    private List<String> namesOf(StepStatus status) {
        return graph.steps().stream()
                .map(Step::name)
                .filter(name -> place.context().resultOf(name).status() == status)
                .toList();
    }

    /** A replay takes steps in this order, so that the block is as it was before anything new starts. */
    private enum Progress {
        FINISHED,
        BEGUN,
        NEW
    }

    private record Ready(Progress progress, int index) implements Comparable<Ready> {
        @Override
        public int compareTo(Ready other) {
            return progress == other.progress
                    ? Integer.compare(index, other.index)
                    : progress.compareTo(other.progress);
        }
    }
}
