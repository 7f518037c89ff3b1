package dev.mantle.application.interpreter;

import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.budget.MonthlyTokenLimit;
import dev.mantle.domain.budget.TokenLedger;
import dev.mantle.domain.budget.TokenUsage;
import dev.mantle.domain.execution.ExecutionSummary;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Holds an execution to its own token budget and to the month's. It is used on actions' threads.
 *
 * @param budget the workflow's {@code token_budget}, if it has one
 */
record TokenMeter(
        InterpreterServices services,
        ExecutionSummary execution,
        @Nullable Long budget,
        LeaseHolder owner) {
    void check() {
        TokenLedger ledger = services.tokens();
        if (budget != null) {
            long used = owner.retryWhileUnavailable(() -> ledger.usedBy(execution.id()));
            if (used >= budget) {
                throw ActionException.permanent("the execution has used " + used + " tokens of its token_budget of "
                        + budget + "; raise the budget, or ask for less");
            }
        }
        MonthlyTokenLimit monthly = services.settings().monthlyTokens();
        if (monthly != null) {
            LocalDate start = monthly.start(services.clock().instant());
            long used = owner.retryWhileUnavailable(() -> ledger.usedSince(start));
            if (used >= monthly.tokens()) {
                throw ActionException.permanent(used + " tokens of the monthly limit of " + monthly.tokens()
                        + " are used; raise engine.budget.global_monthly_token_limit, or wait until "
                        + start.plusMonths(1) + " (UTC)");
            }
        }
    }

    void count(String provider, String model, long promptTokens, long completionTokens) {
        Instant now = services.clock().instant().truncatedTo(ChronoUnit.MICROS);
        TokenUsage use =
                new TokenUsage(UUID.randomUUID(), execution.id(), provider, model, promptTokens, completionTokens, now);
        owner.retryWhileUnavailable(() -> {
            services.tokens().record(use);
            return use;
        });
        services.observers().forEach(observer -> observer.tokensUsed(execution, use));
    }
}
