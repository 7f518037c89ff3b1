package dev.mantle.postgres.store;

import dev.mantle.domain.budget.TokenLedger;
import dev.mantle.domain.budget.TokenUsage;
import dev.mantle.domain.execution.ExecutionId;
import java.time.LocalDate;
import java.util.List;

final class PostgresTokenLedger implements TokenLedger {
    private static final NamedSql RECORD = NamedSql.of("""
            with counted as (
                insert into mantle.token_uses (execution_id, id, tokens)
                values (:execution::uuid, :id::uuid, :tokens::bigint)
                on conflict do nothing
                returning tokens
            )
            insert into mantle.token_days as days (day, tokens)
            select :day::date, tokens from counted
            on conflict (day) do update set tokens = days.tokens + excluded.tokens
            returning tokens""");
    private static final NamedSql BY_EXECUTION = NamedSql.of(
            "select coalesce(sum(tokens), 0) as tokens from mantle.token_uses where execution_id = :execution::uuid");
    private static final NamedSql SINCE =
            NamedSql.of("select coalesce(sum(tokens), 0) as tokens from mantle.token_days where day >= :day::date");

    private final TransactionRunner database;

    PostgresTokenLedger(TransactionRunner database) {
        this.database = database;
    }

    @Override
    public void record(TokenUsage use) {
        query(
                RECORD,
                SqlArguments.of("execution", use.execution())
                        .and("id", use.id())
                        .and("tokens", use.tokens())
                        .and("day", use.day().toString()));
    }

    @Override
    public long usedBy(ExecutionId execution) {
        return query(BY_EXECUTION, SqlArguments.of("execution", execution)).get(0);
    }

    @Override
    public long usedSince(LocalDate day) {
        return query(SINCE, SqlArguments.of("day", day.toString())).get(0);
    }

    private List<Long> query(NamedSql sql, SqlArguments arguments) {
        return database.query(sql, arguments, row -> row.number("tokens"));
    }
}
