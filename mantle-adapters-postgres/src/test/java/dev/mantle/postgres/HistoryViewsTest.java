package dev.mantle.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.inject.Module;
import dev.mantle.application.contract.StoreContract;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.journal.JournalEntry;
import dev.mantle.domain.journal.LazyEntryData;
import dev.mantle.domain.journal.StepPath;
import dev.mantle.domain.store.Checkpoint;
import dev.mantle.domain.store.Lease;
import dev.mantle.postgres.testing.TestDatabase;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The views {@code journal_entries} and {@code audit_events}, as users and the nodes of release 1 use them. */
class HistoryViewsTest extends StoreContract {
    @RegisterExtension
    static final TestDatabase DATABASE = new TestDatabase();

    @Override
    protected Module emptyStores() {
        DATABASE.clear();
        return PostgresModule.at(DATABASE.url()).bindings();
    }

    private static JournalEntry entry(String path, JournalEntry.Kind kind, int attempt, Instant at) {
        return new JournalEntry(new StepPath(path), kind, attempt, null, Map.of("of", path), null, at);
    }

    private ExecutionId endedWith(JournalEntry... entries) {
        Lease lease = running(request());
        write(new Checkpoint(
                lease,
                0,
                List.of(entries),
                List.of(),
                new Checkpoint.End(ExecutionStatus.COMPLETED, Map.of(), null, "engine", T0)));
        return lease.execution();
    }

    /** The end of the first step shares a row with the start of the second. */
    private ExecutionId twoSteps(Instant firstAt, Instant secondAt) {
        return endedWith(
                entry("a", JournalEntry.Kind.STARTED, 1, firstAt),
                entry("a", JournalEntry.Kind.COMPLETED, 1, firstAt),
                entry("b", JournalEntry.Kind.STARTED, 1, secondAt),
                entry("b", JournalEntry.Kind.COMPLETED, 1, secondAt));
    }

    private static List<String> auditRows() {
        return DATABASE.sql("select e::text from mantle.audit_events e where resource_type <> 'cleanup' order by id");
    }

    private static List<String> journalRows() {
        return DATABASE.sql("select e::text from mantle.journal_entries e order by execution_id, position");
    }

    private static List<String> stepEvents() {
        return DATABASE.sql(
                "select resource_id || ' ' || action from mantle.audit_events where action like 'step.%' order by id");
    }

    @Test
    void stepEventsHaveTheTextThatRelease1Stored() {
        endedWith(
                entry("each[3]/fetch#2", JournalEntry.Kind.STARTED, 1, T0),
                entry("each[3]", JournalEntry.Kind.WAITING, 1, T0),
                entry("a:pre/check", JournalEntry.Kind.RETRYING, 1, T0),
                entry("a", JournalEntry.Kind.DECISION, 0, T0),
                entry("a:post", JournalEntry.Kind.STARTED, 2, T0),
                entry("b", JournalEntry.Kind.SKIPPED, 0, T0),
                entry("c", JournalEntry.Kind.FAILED, 2, T0),
                entry("d", JournalEntry.Kind.CANCELLED, 1, T0));

        assertThat(String.join("\n", DATABASE.sql("""
                select concat_ws(' ', action, resource_id, before_state, after_state, metadata) from mantle.audit_events
                where (actor, resource_type) = ('engine', 'step_execution') order by id"""))).isEqualTo("""
                step.started fetch {"status":"pending"} {"status":"running"} {"path":"each[3]/fetch#2","attempt":1}
                step.waiting each {"status":"running"} {"status":"waiting"} {"path":"each[3]","attempt":1}
                step.retrying check {"status":"running"} {"status":"waiting"} {"path":"a:pre/check","attempt":1}
                step.started a {"status":"running"} {"status":"running"} {"path":"a:post","attempt":2}
                step.skipped b {"status":"pending"} {"status":"skipped"} {"path":"b","attempt":0}
                step.failed c {"status":"running"} {"status":"failed"} {"path":"c","attempt":2}
                step.cancelled d {"status":"running"} {"status":"cancelled"} {"path":"d","attempt":1}""");
        assertThat(actions()).startsWith("workflow.executed").endsWith("execution.completed");
    }

    @Test
    void removingAnExecutionKeepsItsEventsAsTheyWere() {
        ExecutionId byRelease1 = twoSteps(T0, Instant.now());
        twoSteps(T0, Instant.now());
        List<String> before = auditRows();

        DATABASE.sql("delete from mantle.journal_entries where execution_id = any('{" + byRelease1 + "}')");
        assertThat(journalRows()).hasSize(4);
        assertThat(executions.prune(Instant.now(), 9, "ada", T0)).hasSize(2);

        assertThat(journalRows()).isEmpty();
        assertThat(auditRows()).hasSize(12).isEqualTo(before);
    }

    @Test
    void deletingOldEventsKeepsTheJournalAndTheYoungEventsOfTheSameRow() {
        twoSteps(T0, Instant.now());
        twoSteps(Instant.now(), T0);
        List<String> before = journalRows();

        assertThat(
                        DATABASE.sql(
                                "delete from mantle.audit_events where timestamp < now() - interval '90 days' and action like 'step.%' returning id"))
                .hasSize(4);

        assertThat(stepEvents())
                .containsExactly("b step.started", "b step.completed", "a step.started", "a step.completed");
        assertThat(actions()).hasSize(8);
        assertThat(journalRows()).hasSize(8).isEqualTo(before);
    }

    @Test
    void pruningDoesTheSameInBatches() {
        twoSteps(T0, Instant.now());
        twoSteps(Instant.now(), T0);
        List<String> before = journalRows();

        for (int removed : List.of(3, 3, 2, 0)) {
            assertThat(audit.prune(Instant.now(), 3, "ada", Instant.now())).isEqualTo(removed);
        }

        assertThat(stepEvents())
                .containsExactly("b step.started", "b step.completed", "a step.started", "a step.completed");
        assertThat(journalRows()).isEqualTo(before);
    }

    @Test
    void aYoungStepEventCannotBeDeletedOrChanged() {
        twoSteps(T0, Instant.now());
        List<String> before = auditRows();

        for (String change : List.of(
                "delete from mantle.audit_events where action = 'step.started'",
                "delete from mantle.audit_events where action = 'step.completed'",
                "update mantle.audit_events set actor = 'bob' where action = 'step.started'")) {
            assertThatThrownBy(() -> DATABASE.sql(change)).hasMessageContaining("audit events cannot be changed");
        }
        assertThatThrownBy(() -> DATABASE.sql("truncate mantle.audit_events")).hasMessageContaining("not a table");
        assertThatThrownBy(() -> DATABASE.sql("update mantle.journal_entries set path = 'x'"))
                .hasMessageContaining("cannot update");

        assertThat(auditRows()).isEqualTo(before);
    }

    @Test
    void oneJournalMayBeWrittenByBothReleasesInTurn() {
        Lease lease = running(request());
        JournalEntry started = entry("a", JournalEntry.Kind.STARTED, 1, T0);
        write(checkpoint(lease, 0, started, entry("b", JournalEntry.Kind.STARTED, 1, T0)));
        DATABASE.sql("""
                with stayed as (update mantle.unfinished_executions set journal_length = 3 returning id),
                appended as (
                    insert into mantle.journal_entries (execution_id, position, at, attempt, path, kind, key, error, data)
                    select id, 2, now(), 1, 'a', 'completed', null, null, '{"of":"a"}' from stayed),
                audited as (
                    insert into mantle.audit_events (timestamp, actor, action, resource_type, resource_id, execution_id)
                    select now(), 'engine', 'step.completed', 'step_execution', 'a', id from stayed)
                table stayed""");
        write(checkpoint(lease, 3, entry("b", JournalEntry.Kind.FAILED, 1, T0), started));

        assertThat(stepEvents())
                .containsExactly(
                        "a step.started", "b step.started", "a step.completed", "b step.failed", "a step.started");
        List<String> paths = List.of("a", "b", "a", "b", "a");
        assertThat(DATABASE.sql("select path from mantle.journal_entries order by position"))
                .isEqualTo(paths);
        for (int position = 0; position < paths.size(); position++) {
            assertThat(journal.readPage(lease.execution(), position, 0))
                    .map(page -> page.entry().path().value())
                    .isEqualTo(paths.subList(position, paths.size()));
            assertThat(journal.readData(new LazyEntryData.Address(lease.execution(), position)))
                    .contains(Map.of("of", paths.get(position)));
        }
    }
}
