package dev.mantle.domain.budget;

import dev.mantle.domain.execution.ExecutionId;
import java.time.LocalDate;

/** Counts the tokens that models have used, on all nodes. */
public interface TokenLedger {

    /** Counts a use, unless its id has been counted. It needs no lease, since the tokens are spent whoever spent them. */
    void record(TokenUsage use);

    long usedBy(ExecutionId execution);

    /** By all executions, on this day and after it. */
    long usedSince(LocalDate day);
}
