package dev.mantle.postgres.store;

import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.store.EndedExecutions;
import java.util.Collection;
import java.util.List;

final class PostgresEndedExecutions implements EndedExecutions {
    private static final NamedSql WAITING = NamedSql.of(
            "select execution_id from mantle.trigger_endings where trigger_id = :id order by execution_id limit :limit");
    private static final NamedSql REMOVE = NamedSql.of(
            "delete from mantle.trigger_endings where trigger_id = :id and execution_id = any(:executions::uuid[])");

    private final TransactionRunner database;

    PostgresEndedExecutions(TransactionRunner database) {
        this.database = database;
    }

    @Override
    public List<ExecutionId> waitingFor(String trigger, int limit) {
        return database.query(
                WAITING, SqlArguments.of("id", trigger).and("limit", limit), row -> row.id("execution_id"));
    }

    @Override
    public void remove(String trigger, Collection<ExecutionId> executions) {
        database.query(REMOVE, SqlArguments.of("id", trigger).and("executions", executions), row -> true);
    }
}
