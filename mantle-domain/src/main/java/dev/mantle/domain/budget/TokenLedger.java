package dev.mantle.domain.budget;

import dev.mantle.domain.execution.ExecutionId;
import java.time.LocalDate;

/** Counts the tokens that models have used, on all nodes. */
public interface TokenLedger {

    /**
     * Records usage, unless its id has been recorded. It needs no lease, since the tokens are spent whichever node
     * spent them.
     */
    void record(TokenUsage use);

    long usedBy(ExecutionId execution);

    /** By all executions, on this day and after it. */
    long usedSince(LocalDate day);
}
