package dev.mantle.application.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.domain.budget.TokenUsage;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionStatus;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

public abstract class TokenLedgerContract extends StoreContract {
    private static final LocalDate MARCH = LocalDate.parse("2027-03-01");

    private final ExecutionId first = new ExecutionId(UUID.randomUUID());
    private final ExecutionId second = new ExecutionId(UUID.randomUUID());

    @Test
    void sumsByExecutionAndByDayInUtc() {
        assertThat(tokens.usedBy(first)).isZero();
        assertThat(tokens.usedSince(MARCH)).isZero();

        tokens.record(use(first, 1, "2027-02-28T23:59:59Z"));
        tokens.record(use(first, 20, "2027-03-01T00:00:00Z"));
        tokens.record(use(second, 5_000_000_000L, "2027-03-02T12:00:00Z"));

        assertThat(tokens.usedBy(first)).isEqualTo(21);
        assertThat(tokens.usedSince(MARCH)).isEqualTo(5_000_000_020L);
    }

    @Test
    void countsEachUseOnceHoweverManyWriteIt() {
        TokenUsage repeated = use(first, 100, "2027-03-01T10:00:00Z");

        race(4, racer -> {
            tokens.record(repeated);
            tokens.record(use(first, 1, "2027-03-01T10:00:00Z"));
            return racer;
        });

        assertThat(tokens.usedBy(first)).isEqualTo(104);
        assertThat(tokens.usedSince(MARCH)).isEqualTo(104);
    }

    @Test
    void pruningAnExecutionForgetsItsUsesButNotTheMonthsTotal() {
        ExecutionId old = ended(request(), ExecutionStatus.COMPLETED, at(10));
        tokens.record(use(old, 7, "2027-03-01T10:00:00Z"));
        tokens.record(use(second, 5, "2027-03-01T10:00:00Z"));

        assertThat(executions.prune(at(20), 10, "ada", at(30))).containsExactly(old);

        assertThat(List.of(tokens.usedBy(old), tokens.usedBy(second), tokens.usedSince(MARCH)))
                .containsExactly(0L, 5L, 12L);
    }

    private static TokenUsage use(ExecutionId execution, long tokens, String at) {
        return new TokenUsage(UUID.randomUUID(), execution, "openai", "m", tokens - 1, 1, Instant.parse(at));
    }
}
