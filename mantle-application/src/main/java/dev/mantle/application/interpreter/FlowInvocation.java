package dev.mantle.application.interpreter;

import dev.mantle.application.action.FlowCall;
import dev.mantle.application.action.WaitCancelledException;
import dev.mantle.domain.journal.DecisionKeys;
import dev.mantle.domain.journal.EarlyEnd;
import dev.mantle.domain.journal.StepPath;
import dev.mantle.domain.journal.StepWait;
import dev.mantle.domain.store.Signal;
import dev.mantle.domain.store.StoredExecution;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One call of an action that steers the execution. It runs in the execution's turn. */
final class FlowInvocation implements FlowCall {
    private final Run run;
    private final StepFrame place;
    private final int number;
    private final Instant began;
    private final Map<String, @Nullable Object> params;

    FlowInvocation(Run run, StepFrame place, int number, Instant began, Map<String, @Nullable Object> params) {
        this.run = run;
        this.place = place;
        this.number = number;
        this.began = began;
        this.params = params;
    }

    @Override
    public Map<String, @Nullable Object> params() {
        return params;
    }

    @Override
    public int attempt() {
        return number;
    }

    @Override
    public Instant startedAt() {
        return began;
    }

    @Override
    public StepPath path() {
        return place.path();
    }

    @Override
    public StoredExecution execution() {
        return run.execution();
    }

    @Override
    public Map<String, @Nullable Object> decide(String key, Supplier<Map<String, @Nullable Object>> choice) {
        return run.recorder().decide(place.path(), key, choice);
    }

    @Override
    public Optional<Map<String, @Nullable Object>> decided(String key) {
        return run.journal().at(place.path()).decision(key);
    }

    @Override
    public <T> T outside(Supplier<T> work) {
        run.recorder().commit();
        return run.scheduler().outOfTurn(() -> run.owner().retryWhileUnavailable(work));
    }

    @Override
    public void sleepUntil(Instant due) throws WaitCancelledException {
        if (due.isAfter(run.now())) {
            run.recorder()
                    .waiting(
                            place.path(),
                            new StepWait("the end of its sleep at " + due.truncatedTo(ChronoUnit.SECONDS), null, due));
        }
        run.waits().until(due, place.stop());
    }

    @Override
    public Signal await(String key, String description, boolean soon) throws WaitCancelledException {
        Instant deadline = place.stop().deadline();
        run.recorder()
                .waiting(place.path(), new StepWait(description, key, deadline.equals(Instant.MAX) ? null : deadline));
        return run.waits().forSignal(key, place.stop(), soon);
    }

    @Override
    public boolean awaitRegardless(String key, Instant until) {
        try {
            run.waits().forSignal(key, CancelScope.never().nested(until), true);
            return true;
        } catch (WaitCancelledException tooLate) {
            return false;
        }
    }

    @Override
    public Instant now() {
        return run.now();
    }

    @Override
    public void endExecution(@Nullable String error) {
        if (run.journal().at(StepPath.ROOT).decision(DecisionKeys.OUTCOME).isEmpty()) {
            run.recorder().decide(StepPath.ROOT, DecisionKeys.ENDED_EARLY, new EarlyEnd(place.path(), error)::toValue);
        }
        run.body().abort();
    }
}
