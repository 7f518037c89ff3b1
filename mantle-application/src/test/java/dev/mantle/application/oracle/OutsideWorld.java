package dev.mantle.application.oracle;

import com.google.common.hash.Hashing;
import dev.mantle.application.action.InternalActionCall;
import dev.mantle.domain.action.ActionCall;
import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.action.DeclaredAction;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.journal.StepPath;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * The service that generated workflows call, and the people who approve. What it does depends only on where a step
 * stands, so it is the same in every run. Like a service with idempotency keys, it answers a repeated call as it did the
 * first. No two things take the same time, so a workflow has only one right result.
 */
final class OutsideWorld implements DeclaredAction {
    static final String OUTAGE = "injected outage";

    private final VirtualTime time;
    private final Map<ExecutionId, String> names = new HashMap<>();
    private final Map<String, Instant> firstCalled = new HashMap<>();
    private final Map<String, Effect> effects = new LinkedHashMap<>();
    private final List<String> calls = new ArrayList<>();
    private final Set<Instant> deadlines = new HashSet<>();
    private Set<String> broken = Set.of();

    OutsideWorld(VirtualTime time) {
        this.time = time;
    }

    /** @param failing the steps whose every attempt is to fail */
    void reset(Set<String> failing) {
        firstCalled.clear();
        effects.clear();
        calls.clear();
        deadlines.clear();
        broken = failing;
    }

    /** An execution's name is the same in every run, unlike its id. */
    void name(ExecutionId id, String name) {
        names.put(id, name);
    }

    String nameOf(ExecutionId id) {
        return names.get(id);
    }

    String nameOf(ExecutionId id, StepPath path) {
        return names.get(id) + ">" + path;
    }

    /** In the order in which they happened. A call takes effect when it ends. */
    List<Effect> effects() {
        return List.copyOf(effects.values());
    }

    /** The step of each call, repeated ones too. */
    List<String> calls() {
        return calls;
    }

    /** Whether a call's deadline is now. A crash would then stop that call sooner than its timeout does, which is a true race. */
    boolean isCallTimingOut() {
        return deadlines.contains(time.instant());
    }

    /** From 10 ms to 2 s. */
    static Duration durationOf(String key) {
        return Duration.of(10_000 + hash(key) % 1_990_000, ChronoUnit.MICROS);
    }

    static long hash(String key) {
        return Integer.toUnsignedLong(
                Hashing.murmur3_32_fixed().hashUnencodedChars(key).asInt());
    }

    @Override
    public ActionDeclaration declaration() {
        return ActionDeclaration.named("world/call", "Has a side effect.")
                .anyParams()
                .build();
    }

    @Override
    public Map<String, ?> run(ActionCall call) throws InterruptedException {
        InternalActionCall step = (InternalActionCall) call;
        String name = nameOf(step.execution().id(), step.path());
        String key = name + "@" + call.attempt();
        calls.add(name);
        call.deadline().ifPresent(deadlines::add);
        if (!time.sleepUntil(
                firstCalled.computeIfAbsent(key, unused -> time.instant()).plus(durationOf(key)), call)) {
            throw new InterruptedException();
        }
        boolean fails = broken.contains(name) || Objects.equals(call.params().get("fail"), true);
        Effect effect = new Effect(name, call.attempt(), !fails, RunTrace.withoutIds(call.params()), time.instant());
        if (!effects.computeIfAbsent(key, unused -> effect).equals(effect)) {
            effects.put(key + " differently", effect);
        }
        // A large output is left in the database, and read again after a replay.
        Map<String, ?> output = Map.of("v", hash(name) % 3, "text", "x".repeat(hash(name) % 8 == 0 ? 40_000 : 1));
        if (fails) {
            throw ActionException.retryable(broken.contains(name) ? OUTAGE : "refused")
                    .withOutput(output);
        }
        return output;
    }

    record Effect(String step, int attempt, boolean succeeded, String params, Instant at) {}
}
