package dev.mantle.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.inject.multibindings.OptionalBinder;
import dev.mantle.application.Mantle;
import dev.mantle.application.wiring.GuiceModuleAdapter;
import dev.mantle.domain.credential.CredentialType;
import dev.mantle.domain.store.KeyFileLocation;
import dev.mantle.postgres.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A process that rotates the key in a key file is killed, and every credential must still open. */
class KeyRotationTest {
    private static final List<String> NAMES = List.of("a", "b", "c");
    private static final String HELD_UP =
            "select pid from pg_stat_activity where datname = current_database() and wait_event = 'advisory'";

    @RegisterExtension
    static final TestDatabase DATABASE = new TestDatabase();

    @TempDir
    Path folder;

    /** The server finishes a commit whose client has died, and rolls back a transaction that had not come so far. */
    @ParameterizedTest(name = "during the commit: {0}")
    @ValueSource(booleans = {false, true})
    void aKilledRotationChangesAllCredentialsOrNone(boolean duringCommit) throws Exception {
        Path keyFile = folder.resolve("encryption.key");
        DATABASE.clear();
        try (Mantle mantle = start(DATABASE.url(), keyFile)) {
            NAMES.forEach(
                    name -> mantle.credentials().create(name, CredentialType.GENERIC, Map.of("word", "of " + name)));
            List<String> before = keyIds();

            killRotation(keyFile, duringCommit);

            assertThat(keyIds()).hasSize(1);
            assertThat(keyIds().equals(before)).isEqualTo(!duringCommit);
            assertThat(DATABASE.sql("select id from mantle.audit_events where action = 'credential.key_rotated'"))
                    .hasSize(duringCommit ? 1 : 0);
            assertThat(Files.readAllLines(keyFile)).hasSize(2);
            assertThatAllOpen(mantle);

            assertThat(mantle.credentials().rotateKey()).isEqualTo(NAMES.size());
            assertThat(Files.readAllLines(keyFile)).hasSize(1);
            assertThatAllOpen(mantle);
        }
    }

    /** The process that is killed. */
    public static void main(String[] keyFile) {
        start(System.getenv("DATABASE_URL"), Path.of(keyFile[0])).credentials().rotateKey();
    }

    /** A trigger on the second row waits for a lock that the test holds, either at once or when the commit begins. */
    private static void killRotation(Path keyFile, boolean duringCommit)
            throws IOException, SQLException, InterruptedException {
        DATABASE.sql("""
                create function hold() returns trigger language plpgsql as $$
                begin perform pg_advisory_xact_lock(7); return null; end $$;
                create constraint trigger hold after update on mantle.credentials deferrable initially %s
                for each row when (new.name = 'b') execute function hold()""".formatted(duringCommit ? "deferred" : "immediate"));
        ProcessBuilder command = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                KeyRotationTest.class.getName(),
                keyFile.toString());
        command.environment().put("DATABASE_URL", DATABASE.url());
        try (Connection holder = DATABASE.connect()) {
            TestDatabase.run(holder, "select pg_advisory_lock(7)");
            Process rotation = command.start();
            try {
                await().atMost(Duration.ofMinutes(1))
                        .until(() -> !DATABASE.sql(HELD_UP).isEmpty());
            } finally {
                rotation.destroyForcibly().waitFor();
            }
        }
        // This waits for the end of the dead process's transaction.
        DATABASE.sql("drop function hold cascade");
    }

    private static Mantle start(String url, Path keyFile) {
        return Mantle.builder()
                .with(PostgresModule.at(url))
                .with(new GuiceModuleAdapter(binder -> OptionalBinder.newOptionalBinder(binder, KeyFileLocation.class)
                        .setBinding()
                        .toInstance(new KeyFileLocation(keyFile))))
                .environment(Map.of())
                .workers(false)
                .action("test/open", call -> call.credential().orElseThrow().fields())
                .start();
    }

    private static List<String> keyIds() {
        return DATABASE.sql("select distinct key_id from mantle.credentials");
    }

    private static void assertThatAllOpen(Mantle mantle) {
        for (String name : NAMES) {
            mantle.workflows().applyText("name: w\nsteps: [{name: open, action: test/open, credential: " + name + "}]");
            assertThat(mantle.executions().run("w", Map.of()).steps().get(0).output())
                    .containsEntry("word", "of " + name);
        }
    }
}
