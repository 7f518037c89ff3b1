package dev.mantle.application.node;

import dev.mantle.domain.store.LeaseStore;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Finds the poison execution among those that died with their process. An execution becomes a suspect when that has
 * happened three times in a row, and is cleared when it finishes a step. A node takes suspects one at a time, so that the
 * next crash counts against the culprit and not against the others.
 */
final class CrashSuspects {
    /** An execution that has been adopted more often than this fails. */
    static final int MAX_ADOPTIONS = 5;

    /** Past this, even replaying it or running its hooks kills the process. */
    static final int MAX_ADOPTIONS_WITH_HOOKS = MAX_ADOPTIONS + 2;

    static final String ERROR = "given up after the process that ran it died " + (MAX_ADOPTIONS + 1)
            + " times in a row without finishing a step";

    private final Map<LeasedExecution, Long> startedAt = new ConcurrentHashMap<>();
    private final Duration probation;
    private final PollWakeup wakeup;

    /** @param probation how long a suspect runs alone, unless this is its last try */
    CrashSuspects(Duration probation, PollWakeup wakeup) {
        this.probation = probation;
        this.wakeup = wakeup;
    }

    static boolean isSuspect(int adoptions) {
        return adoptions > LeaseStore.ClaimFilter.PLAIN_ADOPTIONS;
    }

    void add(LeasedExecution execution) {
        if (isSuspect(execution.adoptions())) {
            startedAt.put(execution, System.nanoTime());
        }
    }

    void clear(LeasedExecution execution) {
        if (startedAt.remove(execution) != null) {
            wakeup.wake();
        }
    }

    /**
     * As {@link LeaseStore.ClaimFilter#maxAdoptions()}. A long step holds up other suspects only for the probation, but
     * a last try never runs beside another suspect.
     */
    int maxAdoptions() {
        if (startedAt.isEmpty()) {
            return Integer.MAX_VALUE;
        }
        boolean mustRunAlone = startedAt.entrySet().stream()
                .anyMatch(suspect -> suspect.getKey().adoptions() >= MAX_ADOPTIONS
                        || System.nanoTime() - suspect.getValue() < probation.toNanos());
        return mustRunAlone ? LeaseStore.ClaimFilter.PLAIN_ADOPTIONS : MAX_ADOPTIONS - 1;
    }
}
