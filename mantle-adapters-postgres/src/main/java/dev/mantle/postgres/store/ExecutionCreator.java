package dev.mantle.postgres.store;

import static java.util.Objects.requireNonNull;

import dev.mantle.domain.UnavailableException;
import dev.mantle.domain.definition.ConcurrencyLimit;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.store.ExecutionStore;
import dev.mantle.domain.store.ExecutionStore.Acceptance;
import dev.mantle.domain.store.NewExecution;
import dev.mantle.domain.value.Json;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Accepts new executions: in one statement, unless a workflow's limit must be looked at first. */
final class ExecutionCreator {
    // Only the taker at creation ever holds epoch 1, since a claim raises it.
    private static final NamedSql EARLIER = NamedSql.of("""
            select n, coalesce(
                    (select id from mantle.workflow_executions where id = a.id),
                    (select id from mantle.workflow_executions where idempotency_hash = a.hash)) as earlier,
                (select epoch = 1 and owner = a.owner from mantle.unfinished_executions where id = a.id) as held,
                a.presumed <> (
                    select version from mantle.workflow_definitions where name = a.workflow order by version desc limit 1
                ) as outdated
            from unnest(:ids::uuid[], :hashes::text[], :owners::uuid[], :workflows::text[], :presumed::integer[])
                with ordinality a(id, hash, owner, workflow, presumed, n)""");

    private final TransactionRunner database;
    private final Json json;

    ExecutionCreator(TransactionRunner database, Json json) {
        this.database = database;
        this.json = json;
    }

    List<Acceptance> accept(List<NewExecution> executions) {
        if (executions.isEmpty() || !limitedAmong(executions).isEmpty()) {
            return executions.isEmpty()
                    ? List.of()
                    : database.transaction(PlannerSettings.BY_KEY, session -> acceptWithin(session, executions));
        }
        List<NewExecutionRow> arrivals = arrivalsOf(executions);
        Map<ExecutionId, Acceptance> answers = created(
                arrivals,
                database.query(PlannerSettings.BY_KEY, NewExecutionSql.insert(arrivals, json), row -> row.id("id")));
        List<NewExecutionRow> known = unanswered(arrivals, answers);
        if (!known.isEmpty()) {
            answers.putAll(repeats(known, database.query(PlannerSettings.BY_KEY, earlier(known), Earlier::read)));
        }
        return inOrder(arrivals, answers);
    }

    /** As part of the caller's transaction. */
    List<Acceptance> acceptWithin(SqlSession session, List<NewExecution> executions) throws SQLException {
        if (executions.isEmpty()) {
            return List.of();
        }
        List<NewExecutionRow> arrivals = arrivalsOf(executions);
        Set<String> limited = limitedAmong(executions);
        Map<ExecutionId, Acceptance> answers = limited.isEmpty()
                ? created(arrivals, session.query(NewExecutionSql.insert(arrivals, json), row -> row.id("id")))
                : acceptWithinLimits(session, arrivals, limited);
        List<NewExecutionRow> known = unanswered(arrivals, answers);
        if (!known.isEmpty()) {
            answers.putAll(repeats(known, session.query(earlier(known), Earlier::read)));
        }
        return inOrder(arrivals, answers);
    }

    private List<NewExecutionRow> arrivalsOf(List<NewExecution> executions) {
        return executions.stream()
                .map(execution -> NewExecutionRow.of(execution, json))
                .toList();
    }

    private static Set<String> limitedAmong(List<NewExecution> executions) {
        return executions.stream()
                .filter(execution -> execution.limit() != null)
                .map(execution -> execution.execution().summary().workflow())
                .collect(Collectors.toSet());
    }

    private static List<NewExecutionRow> unanswered(
            List<NewExecutionRow> arrivals, Map<ExecutionId, Acceptance> answers) {
        return arrivals.stream()
                .filter(arrival -> !answers.containsKey(arrival.id()))
                .toList();
    }

    private static List<Acceptance> inOrder(List<NewExecutionRow> arrivals, Map<ExecutionId, Acceptance> answers) {
        return arrivals.stream()
                .map(arrival -> Optional.ofNullable(answers.get(arrival.id()))
                        .or(() -> arrival.execution().ifLatest()
                                ? Optional.of(new ExecutionStore.Outdated())
                                : Optional.empty())
                        .orElseThrow(() -> new UnavailableException(
                                "the execution with this idempotency key was just being removed", null)))
                .toList();
    }

    private Map<ExecutionId, Acceptance> acceptWithinLimits(
            SqlSession session, List<NewExecutionRow> arrivals, Set<String> limited) throws SQLException {
        Map<String, ConcurrencyAdmission.Load> loads = new HashMap<>();
        ConcurrencyAdmission.lock(session, limited).forEach(load -> loads.put(load.workflow(), load));
        Map<ExecutionId, Acceptance> answers = repeats(arrivals, session.query(earlier(arrivals), Earlier::read));
        Set<String> keysTaken = new HashSet<>();
        List<NewExecutionRow> accepted = new ArrayList<>();
        for (NewExecutionRow arrival : arrivals) {
            if (answers.containsKey(arrival.id()) || keysTaken.contains(arrival.idempotencyHash())) {
                continue;
            }
            ConcurrencyAdmission.Load load = loads.get(arrival.summary().workflow());
            ConcurrencyLimit limit = arrival.execution().limit();
            if (arrival.execution().notBefore() != null) {
                accepted.add(arrival);
            } else if (load == null || load.admits(limit)) {
                loads.computeIfPresent(arrival.summary().workflow(), (workflow, before) -> before.plusAdmitted());
                accepted.add(arrival);
            } else if (requireNonNull(limit).reject()) {
                answers.put(arrival.id(), new ExecutionStore.OverLimit());
                continue;
            } else {
                loads.put(load.workflow(), load.plusQueued(limit));
                accepted.add(arrival.queued());
            }
            if (arrival.idempotencyHash() != null) {
                keysTaken.add(arrival.idempotencyHash());
            }
        }
        answers.putAll(created(accepted, session.query(NewExecutionSql.insert(accepted, json), row -> row.id("id"))));
        return answers;
    }

    private static Map<ExecutionId, Acceptance> created(List<NewExecutionRow> arrivals, List<ExecutionId> stored) {
        Map<ExecutionId, Acceptance> answers = new HashMap<>();
        arrivals.forEach(arrival -> answers.put(arrival.id(), arrival.created(arrival.taker() != null)));
        answers.keySet().retainAll(new HashSet<>(stored));
        return answers;
    }

    private static NamedSql.Bound earlier(List<NewExecutionRow> arrivals) {
        return EARLIER.with(new SqlArguments()
                .column("ids", arrivals, NewExecutionRow::id)
                .column("hashes", arrivals, NewExecutionRow::idempotencyHash)
                .column("workflows", arrivals, arrival -> arrival.summary().workflow())
                .column("presumed", arrivals, NewExecutionRow::presumedLatest)
                .column(
                        "owners",
                        arrivals,
                        arrival ->
                                arrival.taker() == null ? null : arrival.taker().id()));
    }

    private static Map<ExecutionId, Acceptance> repeats(List<NewExecutionRow> arrivals, List<Earlier> found) {
        Map<ExecutionId, Acceptance> answers = new HashMap<>();
        for (Earlier earlier : found) {
            NewExecutionRow arrival = arrivals.get(earlier.index());
            ExecutionId id = earlier.id();
            if (id != null) {
                answers.put(
                        arrival.id(),
                        id.equals(arrival.id()) ? arrival.created(earlier.held()) : new ExecutionStore.Duplicate(id));
            } else if (earlier.outdated()) {
                answers.put(arrival.id(), new ExecutionStore.Outdated());
            }
        }
        return answers;
    }

    /** The execution that already has an arrival's id or key, if any does, and whether its version has been overtaken. */
    private record Earlier(int index, @Nullable ExecutionId id, boolean held, boolean outdated) {
        static Earlier read(ResultRow row) throws SQLException {
            return new Earlier(row.integer("n") - 1, row.idOrNull("earlier"), row.flag("held"), row.flag("outdated"));
        }
    }
}
