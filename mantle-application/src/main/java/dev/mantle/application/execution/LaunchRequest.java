package dev.mantle.application.execution;

import dev.mantle.domain.definition.WorkflowDefinition;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.journal.JournalEntry;
import dev.mantle.domain.store.StoredExecution;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * An execution to start.
 *
 * @param inputs as they were given
 * @param parent the execution whose step starts it
 * @param resumes the execution that it continues
 * @param attended whether a command waits for it
 * @param presumedLatest whether the latest version is meant, and the definition is only the latest that was seen
 */
record LaunchRequest(
        ExecutionId id,
        WorkflowDefinition definition,
        Map<String, ? extends @Nullable Object> inputs,
        Map<String, @Nullable Object> trigger,
        String actor,
        UUID keySeed,
        @Nullable String idempotencyKey,
        @Nullable StoredExecution parent,
        @Nullable Resumed resumes,
        boolean attended,
        boolean presumedLatest) {
    /** The same, of a definition that was looked up. */
    LaunchRequest of(WorkflowDefinition found) {
        return new LaunchRequest(
                id, found, inputs, trigger, actor, keySeed, idempotencyKey, parent, resumes, attended, false);
    }

    /** An earlier execution, and the entries that are taken over from it. */
    record Resumed(StoredExecution execution, List<JournalEntry> reused) {}
}
