package dev.mantle.benchmarks;

import dev.mantle.application.Mantle;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionStatus;
import java.time.Duration;
import java.util.Map;

/**
 * Fills a database with finished executions, as copies of two that the engine ran: one that completed and one that
 * failed, each of three steps with their journal entries and audit events.
 */
final class HistoryGenerator {
    private static final int WORKFLOWS = 20;
    private static final Duration SPAN = Duration.ofDays(30);

    // One in 51 failed, though none of workflow 0. The ids are ordered by time, as the engine's are.
    private static final String PLAN = """
            create unlogged table plan as
            select n, at, 'archived-' || n %% %2$d as workflow,
                case when n %% 51 = 0 and n %% %2$d <> 0 then '%4$s'::uuid else '%3$s'::uuid end as model,
                (lpad(to_hex((extract(epoch from at) * 1000)::bigint), 12, '0') || '7' || substr(md5(n::text), 1, 19))::uuid as id
            from (select n, now() - (1 - n::float / %1$d) * interval '%5$s' as at from generate_series(1, %1$d) n) times""";

    private static final String COPY = """
            create temporary table model_executions as table mantle.workflow_executions;
            create temporary table model_entries as table mantle.journal_entries;
            create temporary table model_events as table mantle.audit_events;
            insert into mantle.workflow_executions (id, workflow, version, status, error, created_at, started_at,
                completed_at, root_id, unsuccessful, trigger, origin, inputs, outputs)
            select p.id, p.workflow, version, status, error, p.at, p.at, p.at + (completed_at - started_at), p.id,
                unsuccessful, trigger, origin, inputs, outputs
            from plan p, lateral (select * from model_executions where id = p.model offset 0) m;
            insert into mantle.journal_entries (execution_id, at, position, attempt, path, kind, key, error, data)
            select p.id, p.at, position, attempt, path, kind, key, error, data
            from plan p, lateral (select * from model_entries where execution_id = p.model offset 0) m;
            insert into mantle.audit_events (timestamp, actor, action, resource_type, resource_id, before_state,
                after_state, metadata, execution_id)
            select p.at, actor, action, resource_type, case resource_type when 'step_execution' then resource_id else p.id::text end,
                before_state, after_state, metadata, p.id
            from plan p, lateral (select * from model_events where execution_id = p.model offset 0) m;
            drop table plan""";

    private HistoryGenerator() {}

    static void fill(BenchmarkDatabase server, int executions) {
        Execution completed;
        Execution failed;
        try (Mantle mantle = server.mantle()
                .action("bench/archived", call -> ChainWorkload.step(1 / ChainWorkload.numberIn(call.params())))
                .start()) {
            mantle.workflows().applyText("""
                    name: model
                    inputs: {n: {type: integer}}
                    steps:
                      - {name: a, action: bench/archived, params: {n: 1}}
                      - {name: b, action: bench/archived, params: {n: "{{ steps.a.output.n }}"}}
                      - {name: c, action: bench/archived, params: {n: "{{ inputs.n * steps.b.output.n }}"}}
                    """);
            completed = mantle.executions().run("model", Map.of("n", 1));
            failed = mantle.executions().run("model", Map.of("n", 0));
        }
        BenchmarkReport.require("the first model's status", ExecutionStatus.COMPLETED, completed.status());
        BenchmarkReport.require("the second model's status", ExecutionStatus.FAILED, failed.status());
        server.text(PLAN.formatted(executions, WORKFLOWS, completed.id(), failed.id(), SPAN));
        server.text(COPY);
        server.text("vacuum analyze");
        server.text("checkpoint");
        BenchmarkReport.require("the stored executions", executions + 2L, server.count("mantle.workflow_executions"));
    }
}
