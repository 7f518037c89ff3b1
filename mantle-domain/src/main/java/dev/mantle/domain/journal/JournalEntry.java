package dev.mantle.domain.journal;

import dev.mantle.domain.execution.StepStatus;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One line of a journal. Entries are only ever added.
 *
 * @param attempt the attempt's number, or 0 where none began
 * @param key which of the path's decisions this is, or the signal that a wait is for; else null
 * @param data a {@linkplain dev.mantle.domain.value.Values value}, as each kind describes
 * @param error text that a text column can hold
 * @param at to the microsecond
 */
public record JournalEntry(
        StepPath path,
        Kind kind,
        int attempt,
        @Nullable String key,
        Map<String, @Nullable Object> data,
        @Nullable String error,
        Instant at) {

    public JournalEntry withData(Map<String, @Nullable Object> other) {
        return new JournalEntry(path, kind, attempt, key, other, error, at);
    }

    /** What happened. */
    public enum Kind {
        /** An attempt began. The data is its params, abridged. */
        STARTED("step.started", StepStatus.RUNNING),
        /** The step began to wait. The data is a {@link StepWait}. */
        WAITING("step.waiting", StepStatus.WAITING),
        /** An attempt failed, and another is due at the data's {@code due}. */
        RETRYING("step.retrying", StepStatus.WAITING),
        /** The data is the output, here and in the other endings. */
        COMPLETED("step.completed", StepStatus.COMPLETED),
        FAILED("step.failed", StepStatus.FAILED),
        SKIPPED("step.skipped", StepStatus.SKIPPED),
        CANCELLED("step.cancelled", StepStatus.CANCELLED),
        /** Something that could come out differently another time. It changes no step's state, so it is not audited. */
        DECISION(null, null);

        private final @Nullable String auditAction;
        private final @Nullable StepStatus status;

        Kind(@Nullable String auditAction, @Nullable StepStatus status) {
            this.auditAction = auditAction;
            this.status = status;
        }

        /** The kind of entry that leaves a step with this finished status. */
        public static Kind ending(StepStatus status) {
            return switch (status) {
                case COMPLETED -> COMPLETED;
                case FAILED -> FAILED;
                case SKIPPED -> SKIPPED;
                case CANCELLED -> CANCELLED;
                default -> throw new IllegalArgumentException("a step cannot end as " + status);
            };
        }

        public @Nullable String auditAction() {
            return auditAction;
        }

        /** The step's status after such an entry. */
        public @Nullable StepStatus status() {
            return status;
        }

        public boolean endsStep() {
            return status != null && status.isFinished();
        }
    }
}
