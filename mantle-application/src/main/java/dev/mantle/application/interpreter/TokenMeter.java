package dev.mantle.application.interpreter;

import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.budget.MonthlyTokenLimit;
import dev.mantle.domain.budget.TokenLedger;
import dev.mantle.domain.budget.TokenUsage;
import java.time.LocalDate;
import java.util.UUID;

/** Holds an execution to its own token budget and to the month's. It is used out of turn. */
record TokenMeter(Run run) {

    void check() {
        TokenLedger ledger = run.services().tokens();
        Long budget = run.workflow().tokenBudget();
        if (budget != null) {
            long used = run.owner()
                    .retryWhileUnavailable(() -> ledger.usedBy(run.execution().id()));
            if (used >= budget) {
                throw ActionException.permanent("the execution has used " + used + " tokens of its token_budget of "
                        + budget + "; raise the budget, or ask for less");
            }
        }
        MonthlyTokenLimit monthly = run.services().settings().monthlyTokens();
        if (monthly != null) {
            LocalDate start = monthly.start(run.now());
            long used = run.owner().retryWhileUnavailable(() -> ledger.usedSince(start));
            if (used >= monthly.tokens()) {
                throw ActionException.permanent(used + " tokens of the monthly limit of " + monthly.tokens()
                        + " are used; raise engine.budget.global_monthly_token_limit, or wait until "
                        + start.plusMonths(1) + " (UTC)");
            }
        }
    }

    void count(String provider, String model, long promptTokens, long completionTokens) {
        TokenUsage use = new TokenUsage(
                UUID.randomUUID(), run.execution().id(), provider, model, promptTokens, completionTokens, run.now());
        run.owner().retryWhileUnavailable(() -> {
            run.services().tokens().record(use);
            return use;
        });
        run.services()
                .observers()
                .forEach(observer -> observer.tokensUsed(run.execution().summary(), use));
    }
}
