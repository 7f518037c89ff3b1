package dev.mantle.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.zaxxer.hikari.HikariDataSource;
import dev.mantle.application.Mantle;
import dev.mantle.domain.access.Role;
import dev.mantle.domain.audit.AuditQuery;
import dev.mantle.domain.credential.CredentialType;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.trigger.Event;
import dev.mantle.domain.trigger.EventQuery;
import dev.mantle.domain.trigger.SourceDeclaration;
import dev.mantle.domain.trigger.Trigger;
import dev.mantle.postgres.testing.TestDatabase;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The nodes of this release are still at work when the first node of the next one migrates. */
class RollingUpgradeTest {
    @RegisterExtension
    static final TestDatabase DATABASE = new TestDatabase();

    /** From the fifth use of a statement on, the driver has the server keep it. */
    private static final int USES_TO_PREPARE = 6;

    @Test
    void aRunningNodeCarriesOnAfterColumnsAreAdded() {
        try (HikariDataSource oneConnection = ApplicationPool.open(DATABASE, 1);
                Mantle mantle = Mantle.builder()
                        .with(PostgresModule.using(oneConnection))
                        .environment(Map.of())
                        .encryptionKey("0".repeat(64))
                        .source(() -> SourceDeclaration.ofType("push", "").build())
                        .action(
                                "test/open",
                                call -> call.credential().orElseThrow().fields())
                        .start()) {
            mantle.workflows().applyText("""
                    name: w
                    triggers: [{type: push, rate_limit: 100/s}]
                    steps:
                      - {name: gate, action: flow/approval}
                      - {name: open, action: test/open, credential: c, depends_on: [gate]}
                    """);
            mantle.credentials().create("c", CredentialType.GENERIC, Map.of("word", "w"));
            for (int use = 0; use < USES_TO_PREPARE; use++) {
                work(mantle, "before-" + use);
            }

            DATABASE.sql("""
                    do $$ declare name text; begin
                      for name in select tablename from pg_tables where schemaname = 'mantle' loop
                        execute format('alter table mantle.%I add column later text', name);
                      end loop;
                    end $$""");

            work(mantle, "after");
        }
    }

    private static void work(Mantle mantle, String name) {
        Trigger trigger = mantle.triggers().list().get(0).trigger();
        Event event = Event.of(Map.of()).keyed(name);
        ExecutionId id = mantle.triggers().fire(trigger, event).execution();
        assertThat(mantle.triggers().fire(trigger, event).execution()).isEqualTo(id);
        assertThat(mantle.triggers()
                        .event(mantle.triggers().list().get(0).lastEvent().id()))
                .isNotNull();
        assertThat(mantle.triggers().history(EventQuery.latest(1))).hasSize(1);

        await().pollInterval(Duration.ofMillis(5))
                .until(() -> mantle.executions().get(id).status() == ExecutionStatus.WAITING);
        mantle.executions().approve(id, null, "");
        assertThat(mantle.executions().await(id, Duration.ofSeconds(30)).status())
                .isEqualTo(ExecutionStatus.COMPLETED);

        assertThat(mantle.keys().authenticate(mantle.keys().create(name, Role.VIEWER, null)))
                .isPresent();
        assertThat(mantle.keys().list()).isNotEmpty();
        assertThat(mantle.credentials().list()).hasSize(1);
        assertThat(mantle.history().audit(AuditQuery.latest(1))).hasSize(1);
    }
}
