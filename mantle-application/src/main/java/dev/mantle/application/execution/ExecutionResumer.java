package dev.mantle.application.execution;

import dev.mantle.domain.ConflictException;
import dev.mantle.domain.definition.DefinitionProvider;
import dev.mantle.domain.definition.Workflow;
import dev.mantle.domain.definition.WorkflowDefinition;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.execution.ResumeRequest;
import dev.mantle.domain.resume.ReusedEntries;
import dev.mantle.domain.resume.StepsToRedo;
import dev.mantle.domain.store.Signal;
import dev.mantle.domain.store.SignalStore;
import dev.mantle.domain.store.StoredExecution;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Continues executions: one that has ended, as a linked execution. */
@Singleton
final class ExecutionResumer {
    private final DefinitionProvider definitions;
    private final ExecutionReader reader;
    private final ExecutionLauncher launcher;
    private final SignalStore signals;

    @Inject
    ExecutionResumer(
            DefinitionProvider definitions, ExecutionReader reader, ExecutionLauncher launcher, SignalStore signals) {
        this.signals = signals;
        this.definitions = definitions;
        this.reader = reader;
        this.launcher = launcher;
    }

    /** Records who asked for an unfinished execution to go on. A pending one is left in its queue, which a signal would skip. */
    void wake(ExecutionSummary execution, String actor) {
        if (execution.status() != ExecutionStatus.PENDING) {
            signals.send(
                    new Signal(execution.id(), "resume:" + launcher.newId(), Map.of(), actor, launcher.now()),
                    "execution.resumed");
        }
    }

    LaunchRequest continuation(StoredExecution earlier, ResumeRequest request, String actor, boolean attended) {
        check(earlier, request);
        WorkflowDefinition before = earlier.definitionIn(definitions);
        WorkflowDefinition after = request.usesLatestVersion()
                ? definitions.stored(earlier.summary().workflow(), null)
                : before;

        Map<String, @Nullable Object> inputs = new LinkedHashMap<>(earlier.inputs());
        inputs.keySet().retainAll(after.workflow().inputs().keySet());
        inputs.putAll(request.inputs());

        StepsToRedo redo = StepsToRedo.between(
                before.workflow(),
                after.workflow(),
                request.fromStep().orElse(null),
                request.inputs().keySet());
        ExecutionId id = launcher.newId();
        return new LaunchRequest(
                id,
                after,
                inputs,
                earlier.summary().trigger(),
                actor,
                request.isPlain() ? earlier.origin().keySeed() : id.value(),
                request.isPlain() ? "resume:" + earlier.id() : null,
                null,
                resumed(earlier, after.workflow(), redo),
                attended,
                false);
    }

    LaunchRequest.Resumed resumed(StoredExecution earlier, Workflow workflow, StepsToRedo redo) {
        return new LaunchRequest.Resumed(
                earlier, ReusedEntries.select(workflow, reader.entries(earlier.id()), redo, launcher.now()));
    }

    private static void check(StoredExecution earlier, ResumeRequest request) {
        ExecutionStatus status = earlier.summary().status();
        String execution = "execution " + earlier.id();
        if (!status.isFinished()) {
            throw new ConflictException(execution + " is " + status
                    + ", so it can only go on as it is; cancel it first to resume it with changes");
        } else if (status == ExecutionStatus.COMPLETED && request.fromStep().isEmpty()) {
            throw new ConflictException(
                    execution + " is already completed; name a step to resume from to redo part of it");
        } else if (earlier.summary().parent() != null) {
            throw new ConflictException(execution + " is a sub-workflow; resume execution "
                    + earlier.origin().root() + ", which continues it");
        }
    }
}
