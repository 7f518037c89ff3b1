package dev.mantle.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.google.common.base.Throwables;
import com.zaxxer.hikari.HikariDataSource;
import dev.mantle.application.contract.StoreContract;
import dev.mantle.domain.MantleException;
import dev.mantle.domain.UnavailableException;
import dev.mantle.postgres.testing.TestDatabase;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class PostgresModuleTest {
    @RegisterExtension
    static final TestDatabase DATABASE = new TestDatabase();

    private final PostgresModule module = PostgresModule.at(DATABASE.url());

    @BeforeEach
    void dropTheSchema() {
        DATABASE.sql("drop schema if exists mantle cascade");
    }

    @Test
    void enginesThatStartTogetherMigrateOnce() {
        List<Integer> versions = StoreContract.race(4, racer -> {
            try (TestStorage engine = TestStorage.open(module)) {
                return engine.apply("text " + racer);
            }
        });

        assertThat(versions).containsExactlyInAnyOrder(1, 2, 3, 4);
        assertThat(DATABASE.sql("select count(*) from pg_tables where schemaname = 'public'"))
                .containsExactly("0");
    }

    @Test
    void anApplicationsOnlyConnectionIsEnoughAndComesBackAsItWas() throws SQLException {
        try (HikariDataSource pool = ApplicationPool.open(DATABASE, 1)) {
            List<String> before = settings(pool);
            try (TestStorage engine = TestStorage.open(PostgresModule.using(pool))) {
                assertThat(engine.apply("one")).isEqualTo(1);
                assertThat(engine.definitions().latestVersion("orders")).contains(1);
            }
            assertThat(settings(pool)).isEqualTo(before);
        }
    }

    @Test
    void aTransactionThatTheApplicationsPoolLeftOpenDoesNoHarm() {
        try (HikariDataSource pool = new HikariDataSource()) {
            ApplicationPool.configure(pool, DATABASE, 1);
            pool.setIsolateInternalQueries(false);
            pool.setConnectionInitSql("select 1");
            try (TestStorage engine = TestStorage.open(PostgresModule.using(pool))) {
                pool.getHikariPoolMXBean().softEvictConnections();

                assertThat(engine.apply("one")).isEqualTo(1);
            }
        }
    }

    private static List<String> settings(DataSource pool) throws SQLException {
        try (Connection connection = pool.getConnection()) {
            return TestDatabase.run(connection, """
                    select name || '=' || setting from pg_settings where name not like 'plpgsql.%'
                    union all select 'role=' || current_setting('role')
                    union all select objid::text from pg_locks where locktype = 'advisory' and pid = pg_backend_pid()""");
        }
    }

    @Test
    void withoutMigratingASchemaThatIsBehindIsRefusedUntilItIsMigrated() {
        assertThatThrownBy(() -> TestStorage.open(module.withoutMigrating()))
                .hasMessageContainingAll("schema is behind", "mantle init");
        assertThat(DATABASE.sql("select to_regnamespace('mantle')")).containsOnlyNulls();

        TestStorage.open(module).close();

        try (TestStorage engine = TestStorage.open(module.withoutMigrating())) {
            assertThat(engine.apply("one")).isEqualTo(1);
        }
    }

    @Test
    void onANewerSchemaNoEngineStartsAndOneThatRunsStaysReady() {
        try (TestStorage running = TestStorage.open(module)) {
            DATABASE.sql("""
                    insert into mantle.flyway_schema_history
                    select max(installed_rank) + 1, max(version::integer) + 1, 'later', 'SQL', 'later.sql', 1, 'ada', now(), 1, true
                    from mantle.flyway_schema_history""");

            assertThatCode(running::check).doesNotThrowAnyException();
        }
        assertThatThrownBy(() -> TestStorage.open(module)).hasMessageContainingAll("newer", "upgrade Mantle");
        assertThatThrownBy(() -> TestStorage.open(module.withoutMigrating())).hasMessageContaining("newer");
    }

    @Test
    void aServerThatIsNotThereIsReportedWithoutThePassword() throws IOException {
        int port;
        try (ServerSocket closed = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = closed.getLocalPort();
        }
        PostgresModule absent = PostgresModule.at("postgres://ada:hunter2@127.0.0.1:" + port + "/db");

        assertThatThrownBy(() -> TestStorage.open(absent))
                .isInstanceOf(UnavailableException.class)
                .hasMessageStartingWith("failed to connect to database: Connection to 127.0.0.1:" + port + " refused")
                .satisfies(failure ->
                        assertThat(Throwables.getStackTraceAsString(failure)).doesNotContain("hunter2"));
    }

    @Test
    void aCutConnectionIsUnavailableAndTheNextTryWorks() {
        try (TestStorage engine = TestStorage.open(module)) {
            onApply("perform pg_terminate_backend(pg_backend_pid()); perform pg_sleep(5)");
            assertThatThrownBy(() -> engine.apply("one")).isInstanceOf(UnavailableException.class);

            onApply("null");
            assertThat(engine.apply("one")).isEqualTo(1);
        }
    }

    @Test
    void onlyFailuresThatMayPassAreUnavailable() {
        try (TestStorage engine = TestStorage.open(module)) {
            for (String condition : List.of(
                    "deadlock_detected",
                    "serialization_failure",
                    "query_canceled",
                    "disk_full",
                    "lock_not_available")) {
                onApply("raise " + condition);
                assertThatThrownBy(() -> engine.apply("one")).as(condition).isInstanceOf(UnavailableException.class);
            }
            onApply("raise check_violation using message = 'bad row', detail = 'hunter2'");
            assertThatThrownBy(() -> engine.apply("one"))
                    .isExactlyInstanceOf(MantleException.class)
                    .hasMessage("the database refused a statement: bad row");
            assertThat(engine.definitions().versions("orders")).isEmpty();
        }
    }

    @Test
    void aConnectionToAServerThatBecameReadOnlyIsDropped() throws SQLException {
        try (HikariDataSource pool = ApplicationPool.open(DATABASE, 1);
                TestStorage engine = TestStorage.open(PostgresModule.using(pool))) {
            try (Connection connection = pool.getConnection()) {
                TestDatabase.run(connection, "set default_transaction_read_only = on; commit");
            }

            assertThatThrownBy(() -> engine.apply("one"))
                    .isInstanceOf(UnavailableException.class)
                    .hasMessageContaining("read-only");
            assertThat(engine.apply("one")).isEqualTo(1);
        }
    }

    private static void onApply(String statement) {
        DATABASE.sql("create or replace function mantle.interfere() returns trigger language plpgsql as $$ begin "
                + statement
                + "; return null; end $$; create or replace trigger interfere after insert on mantle.stored_audit_events"
                + " execute function mantle.interfere()");
    }

    @Test
    void closingLeavesNoThreadConnectionOrSystemProperty() {
        Map<Object, Object> properties = new HashMap<>(System.getProperties());
        Set<Thread> threads = Thread.getAllStackTraces().keySet();

        TestStorage engine = TestStorage.open(module);
        engine.apply("one");
        engine.close();

        await().pollInSameThread().untilAsserted(() -> {
            assertThat(Thread.getAllStackTraces().keySet()).isSubsetOf(threads);
            assertThat(
                            DATABASE.sql(
                                    "select count(*) from pg_stat_activity where datname = current_database() and usename is not null"))
                    .containsExactly("1");
        });
        assertThat(new HashMap<>(System.getProperties())).isEqualTo(properties);
        assertThatThrownBy(() -> engine.apply("two")).hasMessageContaining("closed");
    }

    @Test
    void theAuditTrailGivesUpOnlyRowsOlderThanThirtyDays() {
        TestStorage.open(module).close();
        DATABASE.sql("""
                insert into mantle.audit_events (timestamp, actor, action, resource_type, resource_id)
                select now() - age * interval '1 day', 'ada', 'a', 't', age from unnest(array[29, 31]) age""");

        for (String change : List.of(
                "update mantle.audit_events set actor = 'bob' where resource_id = '31'",
                "truncate mantle.stored_audit_events",
                "truncate mantle.journal_rows",
                "update mantle.journal_rows set audit_id = null",
                "delete from mantle.audit_events")) {
            assertThatThrownBy(() -> DATABASE.sql(change)).hasMessageContaining("audit events cannot be changed");
        }
        assertThat(
                        DATABASE.sql(
                                "delete from mantle.audit_events where timestamp < now() - interval '30 days' returning resource_id"))
                .containsExactly("31");
    }

    @Test
    void theAuditTrailCanBePrunedWhileItIsPublished() {
        TestStorage.open(module).close();
        DATABASE.sql("create publication changes for table mantle.stored_audit_events, mantle.journal_rows");
        try {
            assertThat(DATABASE.sql("""
                    insert into mantle.audit_events (timestamp, actor, action, resource_type, resource_id)
                    values ('2020-01-01', 'ada', 'a', 't', 'old') returning id""")).hasSize(1);

            assertThat(DATABASE.sql("delete from mantle.audit_events returning resource_id"))
                    .containsExactly("old");
        } finally {
            DATABASE.sql("drop publication changes");
        }
    }
}
