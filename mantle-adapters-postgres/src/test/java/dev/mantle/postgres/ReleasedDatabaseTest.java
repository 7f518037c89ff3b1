package dev.mantle.postgres;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.Resources;
import com.zaxxer.hikari.HikariDataSource;
import dev.mantle.application.Mantle;
import dev.mantle.domain.access.Role;
import dev.mantle.domain.action.ActionCall;
import dev.mantle.domain.audit.AuditEvent;
import dev.mantle.domain.audit.AuditQuery;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionQuery;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.execution.RunRequest;
import dev.mantle.domain.execution.StepExecution;
import dev.mantle.domain.trigger.Event;
import dev.mantle.domain.trigger.SourceDeclaration;
import dev.mantle.domain.trigger.TriggerStatus;
import dev.mantle.domain.value.Values;
import dev.mantle.postgres.testing.TestDatabase;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Every later release must migrate what the first one stored, read all of it, and finish what was in flight. */
class ReleasedDatabaseTest {
    @RegisterExtension
    static final TestDatabase DATABASE = new TestDatabase();

    /** A release adds its migrations here, each with Flyway's checksum. */
    private static final List<String> RELEASED = List.of("V1__create_tables.sql -778039889");

    private static final ExecutionId FINISHED = ExecutionId.parse("01a297fd-f83b-70f7-a987-9375e8a6863d");
    private static final ExecutionId LOOPING = ExecutionId.parse("01a297fd-f92e-74dd-ab7b-f66d9fc53dde");
    private static final ExecutionId SLEEPING = ExecutionId.parse("01a297fd-f990-72a0-bbdf-a515604cde04");
    private static final ExecutionId PARENT = ExecutionId.parse("01a297fd-fb29-7342-81dd-5e9eeeb3c5c5");
    private static final ExecutionId CHILD = ExecutionId.parse("01a297fd-fb3d-7114-95cd-e33e495994ce");
    private static final ExecutionId DRAFT = ExecutionId.parse("01a2995d-17be-74f7-8e81-8757f13924d1");
    private static final ExecutionId IN_HOOK = ExecutionId.parse("01a2995d-1de4-7264-a7e2-40d2642c3ea8");
    private static final String KEY_DIGITS = "44aba825c12a241ddd73159f9207e7dbd2cf5edc00e347ec999108f116380a33";
    private static final Instant STORED = Instant.parse("2025-01-01T00:01:00Z");

    private static final List<ActionCall> CALLS = new CopyOnWriteArrayList<>();
    private static Mantle mantle;

    @BeforeAll
    static void upgrade() throws IOException {
        try (HikariDataSource pool = new HikariDataSource()) {
            HostPool.configure(pool, DATABASE, 3);
            pool.setAutoCommit(true);
            Flyway.configure()
                    .dataSource(pool)
                    .schemas("mantle")
                    .locations("classpath:dev/mantle/postgres/migration")
                    .target("1")
                    .load()
                    .migrate();
        }
        for (String rows : List.of("stored-at-version-1.sql", "blocks-stored-at-version-1.sql")) {
            DATABASE.sql(Resources.toString(
                    Resources.getResource(ReleasedDatabaseTest.class, rows), StandardCharsets.UTF_8));
        }
        mantle = Mantle.builder()
                .with(PostgresModule.at(DATABASE.url()))
                .environment(Map.of())
                .encryptionKey("0".repeat(64))
                .clock(Clock.fixed(STORED.plus(Duration.ofHours(2)), ZoneOffset.UTC))
                .source(() -> SourceDeclaration.ofType("push", "").build())
                .action("test/open", call -> call.credential().orElseThrow().fields())
                .action("test/sign", call -> Map.of("by", "later"))
                .action("test/do", call -> {
                    CALLS.add(call);
                    return call.checkpoint("part", () -> Map.of("by", "later"));
                })
                .start();
    }

    @AfterAll
    static void close() {
        mantle.close();
    }

    @Test
    void noReleasedMigrationHasChanged() {
        assertThat(DATABASE.sql("select script || ' ' || checksum from mantle.flyway_schema_history"))
                .containsAll(RELEASED);
    }

    @Test
    void aFinishedExecutionAndItsAuditTrailReadAsTheyWereWritten() {
        Execution done = mantle.executions().get(FINISHED);

        assertThat(done.status()).isEqualTo(ExecutionStatus.COMPLETED);
        assertThat(List.of(done.inputs(), done.outputs(), done.steps().get(0).output()))
                .allSatisfy(values -> assertThat(Values.asMap(values.get("value")))
                        .containsExactlyEntriesOf(Values.ordered("z", 12345678901234567L, "a", 1.0, "text", "é\0")));
        assertThat(mantle.history().audit(AuditQuery.latest(9).ofResource("workflow_execution", FINISHED.toString())))
                .extracting(AuditEvent::action)
                .containsExactly("execution.completed", "step.completed", "step.started", "workflow.executed");
        assertThat(mantle.history().audit(AuditQuery.latest(999)))
                .filteredOn(event -> event.timestamp().isBefore(STORED))
                .hasSize(39);
        assertThat(mantle.history().list(ExecutionQuery.latest(99)))
                .extracting(ExecutionSummary::id)
                .contains(FINISHED, LOOPING, SLEEPING, PARENT, CHILD);
    }

    @Test
    void aStoredVersionIsNoChangeWhenItIsAppliedAgain() {
        for (String name : List.of("greet", "loop", "sleep", "gate", "parent")) {
            assertThat(mantle.workflows()
                            .applyText(mantle.workflows().get(name, 1).text())
                            .created())
                    .as(name)
                    .isFalse();
        }
    }

    @Test
    void executionsThatWereRunningOrAsleepGoOnFromWhereTheyWere() {
        assertThat(outputsOf(LOOPING)).isEqualTo(Map.of("by", List.of("first", "first", "later")));
        assertThat(outputsOf(SLEEPING))
                .isEqualTo(Map.of("statuses", List.of("completed", "failed", "skipped", "completed")));

        assertThat(CALLS).extracting(call -> call.params().get("item")).containsExactly("b", "c");
        assertThat(CALLS.get(0).idempotencyKey()).isEqualTo("aa3f4287-c53f-4fc9-acfa-fdb6b55a8987");
    }

    @Test
    void aDraftGoesOnInsideItsTemplateAndRepeatsNoBlockLoopJumpOrHook() {
        assertThat(outputsOf(DRAFT))
                .containsEntry("by", List.of("first", "first", "first", "first", "first", "later"))
                .containsEntry("seen", List.of("fast", 2L, 2L, 0L));
    }

    @Test
    void anExecutionThatHadFailedFinishesItsHookAndKeepsItsOutcome() {
        Execution done = mantle.executions().await(IN_HOOK, Duration.ofSeconds(30));

        assertThat(done.status()).isEqualTo(ExecutionStatus.FAILED);
        assertThat(done.error()).isEqualTo("given up");
        assertThat(done.steps())
                .filteredOn(step -> step.name().equals("mend"))
                .extracting(StepExecution::output)
                .containsExactly(Map.of("hour", 0L, "by", List.of("first", "first", "later")));
    }

    @Test
    void anApprovalEndsItsChildAndTheParentThatWaitedForIt() {
        assertThat(mantle.executions().approve(PARENT, "ask", "fine").execution())
                .isEqualTo(CHILD);

        assertThat(outputsOf(PARENT)).isEqualTo(Map.of("comment", "fine"));
        assertThat(mantle.history().children(PARENT)).hasSize(1);
    }

    @Test
    void whatWasSeenBeforeIsStillADuplicate() {
        TriggerStatus status = mantle.triggers().list().get(0);
        Event event = Event.of(mantle.triggers().event(status.lastEvent().id()).payload());

        assertThat(mantle.triggers()
                        .fire(status.trigger(), event.keyed("delivery-1"))
                        .execution())
                .isEqualTo(FINISHED);
        assertThat(outputsOf(mantle.triggers()
                        .fire(status.trigger(), event.keyed("delivery-2"))
                        .execution()))
                .isEqualTo(outputsOf(FINISHED));
        assertThat(mantle.executions()
                        .start(RunRequest.of("loop").withIdempotencyKey("order-1"))
                        .id())
                .isEqualTo(LOOPING);
    }

    @Test
    void aCredentialStillOpensAndAKeyStillLetsIn() {
        mantle.workflows().applyText("name: open\nsteps: [{name: a, action: test/open, credential: store}]");

        assertThat(mantle.executions().run("open", Map.of()).steps().get(0).output())
                .isEqualTo(Map.of("word", "open sesame"));
        assertThat(mantle.keys().authenticate("mk_" + KEY_DIGITS).orElseThrow())
                .extracting("name", "role")
                .containsExactly("deploy", Role.OPERATOR);
    }

    private static Map<String, Object> outputsOf(ExecutionId id) {
        Execution done = mantle.executions().await(id, Duration.ofSeconds(30));
        assertThat(done.status()).as(done.error()).isEqualTo(ExecutionStatus.COMPLETED);
        return done.outputs();
    }
}
