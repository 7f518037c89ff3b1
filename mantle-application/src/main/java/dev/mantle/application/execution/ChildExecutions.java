package dev.mantle.application.execution;

import dev.mantle.application.action.FlowCall;
import dev.mantle.domain.ConflictException;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.context.IdempotencyKeys;
import dev.mantle.domain.definition.DefinitionProvider;
import dev.mantle.domain.definition.WorkflowDefinition;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.journal.ExecutionOutcome;
import dev.mantle.domain.resume.StepsToRedo;
import dev.mantle.domain.store.StoredExecution;
import dev.mantle.domain.value.Values;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Starts, finds and stops the executions of sub-workflows. */
@Singleton
final class ChildExecutions {
    private final DefinitionProvider definitions;
    private final ExecutionLauncher launcher;
    private final ExecutionResumer resumer;
    private final ExecutionCanceller canceller;
    private final ExecutionReader reader;

    @Inject
    ChildExecutions(
            DefinitionProvider definitions,
            ExecutionLauncher launcher,
            ExecutionResumer resumer,
            ExecutionCanceller canceller,
            ExecutionReader reader) {
        this.definitions = definitions;
        this.launcher = launcher;
        this.resumer = resumer;
        this.canceller = canceller;
        this.reader = reader;
    }

    ExecutionId newId() {
        return launcher.newId();
    }

    /** @param earlier the step's child in the execution that is resumed, whose completed steps are reused */
    ExecutionSummary findOrStart(ExecutionId id, @Nullable ExecutionId earlier, FlowCall call) {
        return reader.find(id).map(StoredExecution::summary).orElseGet(() -> {
            try {
                return launcher.launch(launchOf(id, earlier, call), accepted -> {})
                        .execution()
                        .summary();
            } catch (ConflictException atItsLimit) {
                throw ActionException.retryable(atItsLimit.getMessage());
            }
        });
    }

    private LaunchRequest launchOf(ExecutionId id, @Nullable ExecutionId earlierId, FlowCall call) {
        StoredExecution parent = call.execution();
        String name = String.valueOf(call.params().get("workflow"));
        Integer version = call.params().get("version") instanceof Long number
                ? (Integer) (int) Math.min(number, Integer.MAX_VALUE)
                : null;
        WorkflowDefinition definition = definitions.stored(name, version);
        Map<String, @Nullable Object> inputs = Values.asMap(call.params().get("inputs"));
        LaunchRequest.Resumed resumes = Optional.ofNullable(earlierId)
                .flatMap(reader::find)
                .filter(earlier -> earlier.summary().workflow().equals(name)
                        && earlier.summary().status().isFinished())
                .map(earlier -> resumer.resumed(
                        earlier,
                        definition.workflow(),
                        StepsToRedo.between(
                                earlier.definitionIn(definitions).workflow(),
                                definition.workflow(),
                                null,
                                changed(earlier.inputs(), inputs))))
                .orElse(null);
        Map<String, @Nullable Object> trigger = Values.ordered(
                "type",
                "workflow",
                "workflow",
                parent.summary().workflow(),
                "execution_id",
                parent.id().toString());
        UUID keySeed = IdempotencyKeys.of(parent.origin().keySeed(), call.path());
        return new LaunchRequest(
                id, definition, inputs, trigger, ExecutionOutcome.ENGINE, keySeed, null, parent, resumes, false, false);
    }

    private static Set<String> changed(Map<String, @Nullable Object> before, Map<String, @Nullable Object> after) {
        return after.keySet().stream()
                .filter(name -> !Objects.equals(before.get(name), after.get(name)))
                .collect(Collectors.toSet());
    }

    Execution read(ExecutionId id) {
        return reader.whole(id);
    }

    /** Tells whether it had not ended yet. */
    boolean cancel(ExecutionId id) {
        return canceller.cancelChild(id);
    }
}
