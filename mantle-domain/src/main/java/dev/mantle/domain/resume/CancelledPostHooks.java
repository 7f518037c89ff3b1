package dev.mantle.domain.resume;

import dev.mantle.domain.execution.StepStatus;
import dev.mantle.domain.journal.JournalState;
import dev.mantle.domain.journal.StepPath;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The {@code post} hooks that a cancel or a timeout cut off. Release 1 let the block around such a hook complete, so a
 * completed block may still have work left in it.
 */
final class CancelledPostHooks {
    private final JournalState journal;
    private final Set<StepPath> hooks;

    CancelledPostHooks(JournalState journal) {
        this.journal = journal;
        Set<StepPath> failed = hooksWith(StepStatus.FAILED);
        this.hooks = hooksWith(StepStatus.CANCELLED).stream()
                .filter(hook -> !failed.contains(hook))
                .collect(Collectors.toSet());
    }

    /** Whether one belongs to a step within the step or round at this path, and lies in no block that failed. */
    boolean liesInBodyOf(StepPath path) {
        return hooks.stream()
                .filter(hook -> hook.isInside(path) && !hook.equals(path.post()) && !hook.isInside(path.post()))
                .anyMatch(hook -> hook.lineage()
                        .filter(outer -> (outer.equals(path) || outer.isInside(path))
                                && !outer.post().equals(hook))
                        .noneMatch(outer -> journal.at(outer).status() == StepStatus.FAILED));
    }

    private Set<StepPath> hooksWith(StepStatus status) {
        return journal.steps()
                .filter(record -> record.status() == status)
                .flatMap(record -> record.path().postHook().stream())
                .collect(Collectors.toSet());
    }
}
