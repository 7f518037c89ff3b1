package dev.mantle.domain.resume;

import dev.mantle.domain.execution.StepStatus;
import dev.mantle.domain.journal.JournalState;
import dev.mantle.domain.journal.StepPath;
import java.util.Set;
import java.util.stream.Collectors;

/** The {@code post} hooks that a cancel or the workflow's timeout cut off, rather than a failure of their own. */
final class CancelledPostHooks {
    private final Set<StepPath> hooks;

    CancelledPostHooks(JournalState journal) {
        Set<StepPath> failed = hooksWith(StepStatus.FAILED, journal);
        this.hooks = hooksWith(StepStatus.CANCELLED, journal).stream()
                .filter(hook -> !failed.contains(hook))
                .collect(Collectors.toSet());
    }

    boolean contains(StepPath path) {
        return hooks.contains(path);
    }

    /** Whether one belongs to a step within the step or round at this path. */
    boolean liesInBodyOf(StepPath path) {
        return hooks.stream()
                .anyMatch(hook -> hook.isInside(path) && !hook.equals(path.post()) && !hook.isInside(path.post()));
    }

    private static Set<StepPath> hooksWith(StepStatus status, JournalState journal) {
        return journal.steps()
                .filter(record -> record.status() == status)
                .flatMap(record -> record.path().postHook().stream())
                .collect(Collectors.toSet());
    }
}
