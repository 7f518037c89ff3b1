package dev.mantle.application.execution;

import dev.mantle.application.action.FlowAction;
import dev.mantle.application.action.FlowCall;
import dev.mantle.application.action.WaitCancelledException;
import dev.mantle.application.settings.EngineSettings;
import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.action.Param;
import dev.mantle.domain.action.ParamType;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.execution.StepExecution;
import dev.mantle.domain.journal.DecisionKeys;
import dev.mantle.domain.store.Signal;
import dev.mantle.domain.value.Limits;
import dev.mantle.domain.value.Values;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** {@code workflow/run}. The child's id is committed before the child is, so a crash finds it again. */
final class WorkflowRunAction implements FlowAction {
    /** How long a parent that is stopped waits for its child to stop. */
    private static final Duration TIME_TO_STOP = Duration.ofSeconds(30);

    private final Provider<ChildExecutions> children;
    private final Limits limits;

    /** The children come through a provider, since they need the registry that holds this action. */
    @Inject
    WorkflowRunAction(Provider<ChildExecutions> children, EngineSettings settings) {
        this.children = children;
        this.limits = settings.limits();
    }

    @Override
    public ActionDeclaration declaration() {
        return ActionDeclaration.named(
                        "workflow/run", "Runs another workflow that has been applied, and waits for its end.")
                .param(Param.required("workflow", ParamType.STRING, "Its name."))
                .param(Param.optional("version", ParamType.INTEGER, "Its version; the latest by default."))
                .param(Param.optional("inputs", ParamType.MAP, "Its inputs.").withDefault(Map.of()))
                .output("execution_id", "The child execution's id.")
                .output("status", "How it ended.")
                .output("outputs", "Its outputs.")
                .output("steps", "The output and error of each of its steps outside loops, by name.")
                .build();
    }

    @Override
    public Map<String, @Nullable Object> run(FlowCall call) throws WaitCancelledException {
        String name = String.valueOf(call.params().get("workflow"));
        checkChain(call.execution().chain(), name);
        ExecutionId planned = idIn(call.decide(
                DecisionKeys.CHILD + call.attempt(),
                () -> Values.ordered("id", children.get().newId().toString())));
        ExecutionId earlier = call.attempt() == 1
                ? call.decided(DecisionKeys.EARLIER_CHILD)
                        .map(WorkflowRunAction::idIn)
                        .orElse(null)
                : null;
        ExecutionSummary child = call.outside(() -> children.get().findOrStart(planned, earlier, call));
        if (!child.status().isFinished()) {
            await(child, call);
        }
        Execution ended = call.outside(() -> children.get().read(child.id()));
        Map<String, @Nullable Object> output = outputOf(ended);
        if (ended.status() != ExecutionStatus.COMPLETED) {
            String how = ended.status() == ExecutionStatus.FAILED ? "failed: " + ended.error() : "was cancelled";
            throw ActionException.retryable("workflow \"" + name + "\" " + how).withOutput(output);
        }
        return output;
    }

    private void await(ExecutionSummary child, FlowCall call) throws WaitCancelledException {
        String key = Signal.childEnded(child.id());
        try {
            call.await(
                    key,
                    "workflow " + child.workflow() + " (execution " + child.id() + ")",
                    child.status() == ExecutionStatus.RUNNING);
        } catch (WaitCancelledException stopped) {
            Object until = call.decide(
                            DecisionKeys.CHILD_CANCELLED + call.attempt(),
                            () -> Values.ordered(
                                    "until", call.now().plus(TIME_TO_STOP).toString()))
                    .get("until");
            if (call.outside(() -> children.get().cancel(child.id()))) {
                call.awaitRegardless(key, Instant.parse(String.valueOf(until)));
            }
            throw stopped;
        }
    }

    private void checkChain(List<String> callers, String name) {
        String chain = String.join(" → ", callers) + " → " + name;
        if (callers.contains(name)) {
            throw ActionException.permanent("circular call: " + chain);
        } else if (callers.size() > limits.workflowDepth()) {
            throw ActionException.permanent("sub-workflows are nested deeper than the limit of "
                    + limits.workflowDepth() + " levels: " + chain);
        }
    }

    private Map<String, @Nullable Object> outputOf(Execution child) {
        Map<String, @Nullable Object> output =
                outputOf(child, step -> Values.ordered("output", step.output(), "error", step.error()));
        return Values.size(output, limits.outputBytes()) <= limits.outputBytes()
                ? output
                : outputOf(child, step -> Values.ordered("output_omitted", true, "error", step.error()));
    }

    private static Map<String, @Nullable Object> outputOf(Execution child, Function<StepExecution, Object> describe) {
        Map<String, Object> steps = new LinkedHashMap<>();
        Map<String, String> owners = new HashMap<>();
        for (StepExecution step : child.steps()) {
            // A template's private step may share its name with one at the top.
            String anyVisit = step.path().replaceAll("#\\d+", "");
            boolean shadows = anyVisit.contains("/") && !anyVisit.equals(owners.getOrDefault(step.name(), anyVisit));
            if (!step.path().contains("[") && !shadows) {
                owners.put(step.name(), anyVisit);
                steps.put(step.name(), describe.apply(step));
            }
        }
        return Values.ordered(
                "execution_id",
                child.id().toString(),
                "status",
                child.status().toString(),
                "outputs",
                child.outputs(),
                "steps",
                steps);
    }

    private static ExecutionId idIn(Map<String, @Nullable Object> decision) {
        return ExecutionId.parse(String.valueOf(decision.get("id")));
    }
}
