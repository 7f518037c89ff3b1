package dev.mantle.application.interpreter;

import dev.mantle.application.action.EngineCall;
import dev.mantle.application.concurrent.InterruptibleCall;
import dev.mantle.application.credential.SecretMask;
import dev.mantle.domain.action.Action;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.action.Credential;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.journal.DecisionKeys;
import dev.mantle.domain.journal.StepPath;
import dev.mantle.domain.journal.StepResult;
import dev.mantle.domain.store.ExecutionOrigin;
import dev.mantle.domain.value.Limits;
import dev.mantle.domain.value.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One call of an ordinary action. */
final class ActionInvocation implements EngineCall {
    /** How long an action that has been told to stop gets to do so, before its step goes on without it. */
    private static final Duration GRACE = Duration.ofSeconds(5);

    private final Run run;
    private final Request call;
    private final StepFrame place;

    private final InterruptibleCall interruption;
    private volatile @Nullable Credential credential;
    private volatile SecretMask mask = SecretMask.NONE;
    private boolean over;

    /**
     * What is to be called.
     *
     * @param part names a call that another makes within the step; empty for the step's own
     * @param timed whether its time limit is meant for all that it does, as a step's own {@code timeout} is
     */
    record Request(
            String action,
            @Nullable String credential,
            StepFrame place,
            int number,
            Map<String, @Nullable Object> params,
            String part,
            boolean timed) {}

    ActionInvocation(Run run, Request call) {
        this.run = run;
        this.call = call;
        this.place = call.place();
        this.interruption = new InterruptibleCall(run.services().threads());
    }

    /** Gives nothing if the call was stopped. */
    Optional<AttemptResult> invoke(Action action, boolean pure) {
        CancelScope stop = place.stop();
        if (pure) {
            return Optional.of(attempt(action));
        } else if (stop.isAborted(run.now())) {
            return Optional.empty();
        }
        CompletableFuture<Optional<AttemptResult>> ended = new CompletableFuture<>();
        CompletableFuture<Object> endedOrAborted = new CompletableFuture<>();
        Runnable listener = () -> {
            if (stop.isAborted(run.now())) {
                interruption.request();
                endedOrAborted.complete(stop);
            }
        };
        stop.listen(listener);
        try {
            Supplier<Optional<AttemptResult>> guarded = () -> interruption.guard(() -> attempt(action));
            if (deadline().isEmpty()) {
                return run.scheduler().outOfTurn(guarded);
            }
            // The call gets a thread of its own, so that this one can keep the time.
            run.services().threads().execute(() -> {
                ended.complete(guarded.get());
                endedOrAborted.complete(ended);
            });
            return run.scheduler().outOfTurn(() -> supervise(ended, endedOrAborted));
        } finally {
            over = true;
            stop.forget(listener);
        }
    }

    private Optional<AttemptResult> supervise(Future<Optional<AttemptResult>> ended, Future<Object> endedOrAborted) {
        while (!endedOrAborted.isDone() && run.now().isBefore(place.stop().deadline())) {
            await(
                    endedOrAborted,
                    Collections.min(
                            List.of(Duration.between(run.now(), place.stop().deadline()), Duration.ofSeconds(1))));
        }
        interruption.request();
        return await(ended, GRACE).flatMap(attempt -> attempt);
    }

    private static <T> Optional<T> await(Future<T> future, Duration time) {
        try {
            return Optional.of(future.get(time.toNanos(), TimeUnit.NANOSECONDS));
        } catch (TimeoutException | InterruptedException | ExecutionException notYet) {
            return Optional.empty();
        }
    }

    private AttemptResult attempt(Action action) {
        Limits limits = run.services().settings().limits();
        try {
            if (call.credential() != null) {
                String name = call.credential();
                Credential found = run.owner()
                        .retryWhileUnavailable(
                                () -> run.services().credentials().resolve(name));
                mask = SecretMask.of(found, run.services().json());
                credential = found;
            }
        } catch (RuntimeException e) {
            return AttemptResult.permanentFailure(call.action() + ": " + e.getMessage());
        }
        long began = System.nanoTime();
        try {
            return AttemptResult.returned(call.action(), action.run(this), mask, limits);
        } catch (Throwable thrown) {
            return AttemptResult.threw(call.action(), thrown, mask, limits);
        } finally {
            run.services()
                    .observers()
                    .forEach(observer ->
                            observer.actionCalled(call.action(), Duration.ofNanos(System.nanoTime() - began)));
        }
    }

    @Override
    public Map<String, @Nullable Object> params() {
        return call.params();
    }

    @Override
    public String idempotencyKey() {
        return run.idempotencyKey(place.path(), call.part());
    }

    @Override
    public int attempt() {
        return call.number();
    }

    @Override
    public Optional<Credential> credential() {
        return Optional.ofNullable(credential);
    }

    @Override
    public Map<String, @Nullable Object> trigger() {
        return run.execution().summary().trigger();
    }

    @Override
    public Optional<Instant> deadline() {
        return Optional.of(place.stop().deadline()).filter(deadline -> !deadline.equals(Instant.MAX));
    }

    @Override
    public Path workingDirectory() {
        ExecutionOrigin origin = run.execution().origin();
        Path started = Path.of(origin.directory());
        // An execution that any node may run can have been started in a folder that only another machine has.
        return origin.attendedHost() != null || Files.isDirectory(started)
                ? started
                : run.services().settings().workingDirectory();
    }

    @Override
    public Path filesDirectory() {
        return run.services().settings().filesOf(run.execution().id());
    }

    @Override
    public long outputLimit() {
        return run.services().settings().limits().outputBytes();
    }

    @Override
    public void onStop(Runnable callback) {
        interruption.onRequest(callback);
    }

    @Override
    public void progress(String line) {
        for (ExecutionObserver observer : run.services().observers()) {
            observer.stepPrinted(run.execution().summary(), place.path(), mask.text(line));
        }
    }

    @Override
    public Map<String, @Nullable Object> checkpoint(String key, Callable<Map<String, ? extends @Nullable Object>> work)
            throws Exception {
        String decision = DecisionKeys.CHECKPOINT + Text.storable(call.part() + key);
        Optional<Map<String, @Nullable Object>> earlier =
                run.scheduler().inTurn(() -> run.journal().at(place.path()).decision(decision));
        if (earlier.isPresent()) {
            return earlier.get();
        }
        Map<String, @Nullable Object> result = mask.map(
                OutputEvaluator.bounded(work.call(), run.services().settings().limits()));
        return run.scheduler().inTurn(() -> {
            if (over) {
                throw ActionException.permanent("the attempt has ended");
            }
            run.recorder().decide(place.path(), decision, () -> result);
            run.recorder().commit();
            return result;
        });
    }

    @Override
    public StepResult callTool(String key, ToolCall tool) throws InterruptedException {
        return new NestedCalls(run, call).tool(key, tool);
    }

    @Override
    public <T> T within(Duration time, Work<T> work) throws Exception {
        return call.timed() ? work.run(this) : new NestedCalls(run, call).within(time, work);
    }

    @Override
    public ExecutionSummary execution() {
        return run.execution().summary();
    }

    @Override
    public StepPath path() {
        return place.path();
    }

    @Override
    public void checkTokenBudgets() {
        new TokenMeter(run).check();
    }

    @Override
    public void tokensUsed(String provider, String model, long promptTokens, long completionTokens) {
        new TokenMeter(run).count(provider, model, promptTokens, completionTokens);
    }
}
