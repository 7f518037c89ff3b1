package dev.mantle.benchmarks.faults;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import org.postgresql.PGConnection;

/** Holds what a fault run left in the database and the ledger to the engine's promises. */
final class FaultChecker {
    private final Server server;
    private final Report report;

    FaultChecker(Server server, Report report) {
        this.server = server;
        this.report = report;
    }

    void check(int deliveries, Path ledger) throws IOException, SQLException {
        server.text("create table ledger (execution_id uuid, path text, began timestamptz)");
        try (Connection connection = server.connect();
                Reader lines = Files.newBufferedReader(ledger)) {
            connection.unwrap(PGConnection.class).getCopyAPI().copyIn("copy ledger from stdin", lines);
        }
        report.line(
                "%,d executions, %,d adoptions, %,d calls of the action",
                server.count("mantle.workflow_executions"),
                server.count("mantle.audit_events where action = 'execution.adopted'"),
                server.count("ledger"));

        none("executions that did not complete", "mantle.workflow_executions where status <> 'completed'");
        none(
                "wrong outputs",
                "mantle.workflow_executions where workflow = 'mixed' and (outputs ->> 'n')::int is distinct from 6 * (inputs ->> 'n')::int + 11");
        none("deliveries without exactly one execution", """
                (select from generate_series(1, %d) n
                left join mantle.workflow_executions e on workflow = 'mixed' and (inputs ->> 'n')::int = n
                group by n having count(e.id) <> 1) wrong""".formatted(deliveries));
        none("parents without exactly one child", """
                mantle.workflow_executions p where workflow = 'mixed'
                and (select count(*) from mantle.workflow_executions where parent_id = p.id) <> 1""");
        none(
                "cron slots that fired twice",
                "(select from mantle.workflow_executions where workflow = 'tick' group by trigger ->> 'scheduled_at' having count(*) > 1) wrong");
        none("calls that began after their step's result was committed", """
                ledger l join mantle.journal_entries j using (execution_id, path)
                where j.kind = 'completed' and l.began > pg_xact_commit_timestamp(j.xmin)""");
        none(
                "results with no time of commit to check against",
                "mantle.journal_entries where pg_xact_commit_timestamp(xmin) is null");
        none("steps that were recorded as ended twice, as by a stale owner", """
                (select from mantle.journal_entries where kind in ('completed', 'failed', 'skipped', 'cancelled')
                group by execution_id, path having count(*) > 1) wrong""");
        none("differences between the history and the audit trail", """
                (select from (
                    select execution_id, path, 'step.' || kind as action, 1 as side from mantle.journal_entries where kind <> 'decision'
                    union all select id, '', 'execution.' || status, 1 from mantle.workflow_executions
                    union all select execution_id, coalesce(metadata ->> 'path', ''), action, -1 from mantle.audit_events
                    where action like 'step.%' or action in ('execution.completed', 'execution.failed', 'execution.cancelled')
                ) both_sides group by execution_id, path, action having sum(side) <> 0) wrong""");
    }

    private void none(String what, String rows) {
        long found = server.count(rows);
        report.target("no " + what + (found == 0 ? "" : " (found " + found + ")"), found == 0);
    }
}
