package dev.mantle.application.interpreter;

import dev.mantle.domain.definition.CompletionStrategy;
import dev.mantle.domain.journal.StepResult;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Applies a {@link CompletionStrategy} to the results of a graph's steps or a loop's rounds, as they come in. */
final class StrategyTracker {
    private final CompletionStrategy strategy;
    private final CancelScope stop;
    private @Nullable Ending firstSuccess;
    private @Nullable Ending firstFailure;
    private boolean anyCancelled;
    private boolean postHookCancelled;
    private boolean stopsDeferred;

    /** @param stop the block's own, through which the strategy stops the others */
    StrategyTracker(CompletionStrategy strategy, CancelScope stop) {
        this.strategy = strategy;
        this.stop = stop;
    }

    /**
     * Counts a result.
     *
     * @param who the step's name or the round's index
     * @param position where it ended in the journal, which decides who was first in a replay as in the first run
     */
    void count(Object who, StepResult result, int position, boolean tolerated) {
        Ending ending = new Ending(who, result, position);
        if (result.isCompleted()) {
            firstSuccess = ending.orEarlier(firstSuccess);
        } else if (result.isFailed() && !(tolerated && strategy == CompletionStrategy.ALL_SUCCEED)) {
            firstFailure = ending.orEarlier(firstFailure);
        }
        anyCancelled |= result.isCancelled();
        enforce();
    }

    /** Notes that a timeout or a cancel cut off a step's {@code post} hook, so that the block has not completed. */
    void postHookCancelled() {
        postHookCancelled = true;
    }

    /** While stops are deferred, results are counted but stop no other branch. */
    void deferStops(boolean deferred) {
        stopsDeferred = deferred;
        enforce();
    }

    Optional<Object> winner() {
        return Optional.ofNullable(firstSuccess).map(Ending::who);
    }

    /**
     * The block's result, without its output.
     *
     * @param stopped whether the block itself was told to stop
     */
    StepResult verdict(boolean stopped, Function<Object, String> naming) {
        if (strategy == CompletionStrategy.ALL_SUCCEED && firstFailure != null) {
            return firstFailure.result().prefixedWith(naming.apply(firstFailure.who()));
        } else if (postHookCancelled) {
            return StepResult.CANCELLED;
        } else if (strategy == CompletionStrategy.ANY_SUCCEED && firstSuccess != null) {
            return StepResult.completed(Map.of());
        } else if (anyCancelled && (stopped || strategy == CompletionStrategy.ALL_SUCCEED)) {
            return StepResult.CANCELLED;
        } else if (strategy == CompletionStrategy.ANY_SUCCEED && firstFailure != null) {
            return firstFailure.result().prefixedWith("none succeeded; " + naming.apply(firstFailure.who()));
        }
        return StepResult.completed(Map.of());
    }

    /** Whether the strategy needs nothing more to run. */
    boolean isSettled() {
        return strategy == CompletionStrategy.ALL_SUCCEED
                ? firstFailure != null
                : strategy == CompletionStrategy.ANY_SUCCEED && firstSuccess != null;
    }

    private void enforce() {
        if (!stopsDeferred && isSettled()) {
            if (strategy == CompletionStrategy.ALL_SUCCEED) {
                stop.stop();
            } else {
                stop.abort();
            }
        }
    }

    private record Ending(Object who, StepResult result, int position) {
        Ending orEarlier(@Nullable Ending other) {
            return other != null && other.position < position ? other : this;
        }
    }
}
