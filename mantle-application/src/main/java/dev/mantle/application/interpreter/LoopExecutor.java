package dev.mantle.application.interpreter;

import dev.mantle.domain.context.ExecutionContext;
import dev.mantle.domain.definition.CompletionStrategy;
import dev.mantle.domain.definition.Loop;
import dev.mantle.domain.definition.Step;
import dev.mantle.domain.expression.ExpressionException;
import dev.mantle.domain.journal.DecisionKeys;
import dev.mantle.domain.journal.StepResult;
import dev.mantle.domain.value.Values;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Runs a step's body round after round. A {@code while} that held is not journaled, since the round that follows shows
 * it; nor is one that did not, since the loop's end is committed with it.
 */
final class LoopExecutor {
    private final Run run;
    private final Step step;
    private final Loop loop;
    private final StepFrame place;
    private final LoopRounds rounds;
    private final CompletionStrategy strategy;
    private final CancelScope stop;
    private final StrategyTracker tally;
    private final List<@Nullable Object> results = new ArrayList<>();
    private final Map<Integer, Object> errors = new TreeMap<>();

    LoopExecutor(Run run, Step step, Loop loop, StepFrame place) {
        this.run = run;
        this.step = step;
        this.loop = loop;
        this.place = place;
        this.rounds = new LoopRounds(run, step, place);
        this.strategy = loop instanceof Loop.ForEach each ? each.strategy() : CompletionStrategy.ALL_SUCCEED;
        this.stop = place.stop().nested();
        this.tally = new StrategyTracker(strategy, stop);
    }

    StepResult run() {
        LoopPlan plan = LoopPlan.of(run, loop, place);
        StepResult ending = loop instanceof Loop.ForEach each
                ? forEach(plan.items(), run.concurrency(each.maxConcurrent()))
                : repeat((Loop.While) loop, plan.limit());
        StepResult verdict = tally.verdict(place.stop().isStopped(run.now()), index -> "round " + index);
        if (verdict.isCompleted() && breaking().orElse(Map.of()).get("error") instanceof String error) {
            verdict = StepResult.failed("break_when: " + error);
        }
        boolean won = strategy == CompletionStrategy.ANY_SUCCEED && tally.isSettled();
        boolean cutShort = ending.isCancelled() && !tally.isSettled();
        return ((verdict.isCompleted() && !won) || cutShort ? ending : verdict).withOutput(output());
    }

    private StepResult forEach(List<?> items, int concurrency) {
        List<Integer> begun = new ArrayList<>();
        Deque<Integer> open = new ArrayDeque<>();
        for (int index = 0; index < items.size(); index++) {
            if (rounds.hasEnded(index)) {
                runRound(index, itemFields(items, index));
            } else if (rounds.hasBegun(index)) {
                begun.add(index);
            } else {
                open.add(index);
            }
        }
        Branches branches = new Branches(run);
        start(begun, items, branches, concurrency);
        while (!open.isEmpty() && breaking().isEmpty() && !stop.isStopped(run.now())) {
            List<Integer> wave = new ArrayList<>();
            while (wave.size() + branches.active() < concurrency && !open.isEmpty()) {
                wave.add(open.remove());
            }
            if (wave.isEmpty()) {
                branches.awaitAny();
            }
            start(wave, items, branches, concurrency);
        }
        branches.awaitAll();
        return open.isEmpty() || breaking().isPresent() ? StepResult.completed(Map.of()) : StepResult.CANCELLED;
    }

    private void start(List<Integer> wave, List<?> items, Branches branches, int concurrency) {
        if (concurrency == 1) {
            wave.forEach(index -> runRound(index, itemFields(items, index)));
        } else {
            tally.launch(() -> wave.forEach(index -> branches.fork(() -> runRound(index, itemFields(items, index)))));
        }
    }

    private StepResult repeat(Loop.While repeat, int limit) {
        ExecutionContext latest = place.context();
        for (int index = 0; ; index++) {
            Map<String, @Nullable Object> fields = Values.ordered(
                    "index", (long) index, "first", index == 0, "previous", index == 0 ? null : results.get(index - 1));
            if (!rounds.hasBegun(index)) {
                if (breaking().isPresent()) {
                    return StepResult.completed(Map.of());
                } else if (stop.isStopped(run.now())) {
                    return StepResult.CANCELLED;
                }
                Optional<StepResult> ending =
                        endingBefore(index, limit, repeat, latest.withRound(place.context(), fields));
                if (ending.isPresent()) {
                    return ending.get();
                }
            }
            latest = runRound(index, fields);
        }
    }

    private Optional<StepResult> endingBefore(int index, int limit, Loop.While repeat, ExecutionContext context) {
        try {
            StepFrame check = new StepFrame(place.path().round(index), context.seeing(step::members), stop);
            if (!run.test(StepInterceptor.ExpressionPurpose.WHILE, repeat.condition(), check)
                    || (index == limit && loop.completeAtLimit())) {
                return Optional.of(StepResult.completed(Map.of()));
            }
        } catch (ExpressionException e) {
            return Optional.of(StepResult.failed("while: " + e.getMessage()));
        }
        return index < limit
                ? Optional.empty()
                : Optional.of(StepResult.failed("while still holds after " + limit
                        + " rounds, which is its max_iterations" + LoopPlan.remedy(limit)));
    }

    /** Gives the context that holds the round's results. */
    private ExecutionContext runRound(int index, Map<String, @Nullable Object> fields) {
        StepFrame round = rounds.placeOf(index, fields, stop);
        boolean replayed = rounds.hasEnded(index);
        StepResult result = replayed ? rounds.restore(round) : rounds.perform(round);
        while (results.size() <= index) {
            results.add(null);
        }
        results.set(index, rounds.valueOf(result, round));
        if (result.isFailed()) {
            errors.put(index, Values.ordered("index", (long) index, "error", result.error()));
        }
        tally.count((long) index, result, rounds.endPosition(index), false);
        if (!replayed && !result.isCancelled() && !stop.isStopped(run.now())) {
            checkBreak(round, result);
        }
        return round.context();
    }

    private void checkBreak(StepFrame round, StepResult result) {
        try {
            if (loop.breakWhen() != null
                    && run.test(
                            StepInterceptor.ExpressionPurpose.WHEN, loop.breakWhen(), round.seeing(step::members))) {
                run.recorder().decide(place.path(), DecisionKeys.BREAK, Map::of);
            }
        } catch (ExpressionException e) {
            // A failed round may lack what the condition reads, and the strategy has chosen to go on without it.
            if (!result.isFailed()) {
                run.recorder().decide(place.path(), DecisionKeys.BREAK, () -> Values.ordered("error", e.getMessage()));
            }
        }
    }

    private Optional<Map<String, @Nullable Object>> breaking() {
        return run.journal().at(place.path()).decision(DecisionKeys.BREAK);
    }

    private static Map<String, @Nullable Object> itemFields(List<?> items, int index) {
        return Values.ordered(
                "item",
                items.get(index),
                "index",
                (long) index,
                "first",
                index == 0,
                "last",
                index == items.size() - 1,
                "length",
                (long) items.size());
    }

    private Map<String, @Nullable Object> output() {
        Map<String, @Nullable Object> output = new LinkedHashMap<>();
        output.put("count", (long) results.size());
        output.put("results", Collections.unmodifiableList(results));
        if (strategy != CompletionStrategy.ALL_SUCCEED || !errors.isEmpty()) {
            output.put("errors", List.copyOf(errors.values()));
        }
        if (strategy == CompletionStrategy.ANY_SUCCEED) {
            output.put("winner", tally.winner().orElse(null));
        }
        return Collections.unmodifiableMap(output);
    }
}
