package dev.mantle.domain.execution;

import dev.mantle.domain.Internal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Which execution to resume, and what to do differently. Each method that refines it returns a copy. */
public final class ResumeRequest {
    private final ExecutionId execution;
    private final @Nullable String from;
    private final Map<String, ? extends @Nullable Object> inputs;
    private final boolean latest;
    private final Consumer<ExecutionSummary> whenAccepted;

    private ResumeRequest(
            ExecutionId execution,
            @Nullable String from,
            Map<String, ? extends @Nullable Object> inputs,
            boolean latest,
            Consumer<ExecutionSummary> whenAccepted) {
        this.execution = execution;
        this.from = from;
        this.inputs = inputs;
        this.latest = latest;
        this.whenAccepted = whenAccepted;
    }

    /** A plain resume, which changes nothing and keeps the idempotency keys of the steps. */
    public static ResumeRequest of(ExecutionId execution) {
        return new ResumeRequest(execution, null, Map.of(), false, summary -> {});
    }

    /** Redoes this step and whatever depends on it. */
    public ResumeRequest from(String step) {
        return new ResumeRequest(execution, step, inputs, latest, whenAccepted);
    }

    /** Overrides some of the inputs for the steps that still run. */
    public ResumeRequest withInputs(Map<String, ? extends @Nullable Object> values) {
        return new ResumeRequest(execution, from, new LinkedHashMap<>(values), latest, whenAccepted);
    }

    /** Uses the workflow's newest version, and redoes the steps that it changes and whatever depends on them. */
    public ResumeRequest onLatestVersion() {
        return new ResumeRequest(execution, from, inputs, true, whenAccepted);
    }

    /** Called on the caller's thread with the execution that goes on, before this node runs any step of it. */
    public ResumeRequest whenAccepted(Consumer<ExecutionSummary> listener) {
        return new ResumeRequest(execution, from, inputs, latest, listener);
    }

    @Internal
    public ExecutionId execution() {
        return execution;
    }

    @Internal
    public Optional<String> fromStep() {
        return Optional.ofNullable(from);
    }

    @Internal
    public Map<String, ? extends @Nullable Object> inputs() {
        return Collections.unmodifiableMap(inputs);
    }

    @Internal
    public boolean usesLatestVersion() {
        return latest;
    }

    /** Whether nothing is to be done differently, so that the steps keep their idempotency keys. */
    @Internal
    public boolean isPlain() {
        return from == null && inputs.isEmpty() && !latest;
    }

    @Internal
    public Consumer<ExecutionSummary> acceptedListener() {
        return whenAccepted;
    }
}
