package dev.mantle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.mantle.cli.process.TerminalStreams;
import dev.mantle.domain.database.DatabaseUrl;
import dev.mantle.postgres.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class InitTest extends OnDatabase {
    private static final String CLOSED = "postgres://me:hunter2@LOCALHOST:1/db";

    @BeforeEach
    void sitAtATerminal() {
        terminals = new TerminalStreams(true, false, false);
        variables.put("MANTLE_DATABASE_URL", CLOSED);
    }

    @Test
    void withoutDockerAConnectionStringIsAskedForUntilOneConnects() {
        typed = "\nr\nwhat\nc\nnonsense\n" + CLOSED + "\n" + DATABASE.url() + "\n";

        Result result = mantle("init").ok();

        assertThat(result.err())
                .containsSubsequence(
                        "[Y/n]",
                        "not installed",
                        "[R]etry or [C]",
                        "Connection string: ",
                        "Connection string: ",
                        "Connection string: ",
                        "MANTLE_DATABASE_URL")
                .doesNotContain("hunter2");
        assertThat(result.out()).endsWith("Migrations complete.\n");
        assertThat(folder.resolve("mantle.yaml")).doesNotExist();
    }

    @Test
    void aStoppedContainerIsReplacedWithThePasswordOffTheCommandLine() throws IOException {
        Path docker = write("bin/docker", """
                #!/bin/sh
                echo "$*" >> "$0.calls"
                case $1 in inspect) echo false;; run) echo "$POSTGRES_USER $POSTGRES_PASSWORD $POSTGRES_DB" > "$0.env"; echo port is taken; exit 125;; esac
                """);
        docker.toFile().setExecutable(true);
        variables.put("PATH", docker.getParent().toString());
        typed = "y\n";

        assertThat(mantle("init").exits(1).err())
                .containsSubsequence("port is taken", "[R]etry", "Error: failed to connect");
        assertThat(Files.readAllLines(folder.resolve("bin/docker.calls")))
                .containsExactly(
                        "info",
                        "inspect --format {{.State.Running}} mantle-postgres",
                        "rm mantle-postgres",
                        "run -d --name mantle-postgres -p 127.0.0.1:1:5432 -v mantle-pgdata:/var/lib/postgresql/data -e POSTGRES_DB -e POSTGRES_PASSWORD -e POSTGRES_USER postgres:16-alpine");
        assertThat(folder.resolve("bin/docker.env")).hasContent("me hunter2 db");
    }

    @Test
    void aRunningContainerIsWaitedFor() {
        Path docker = write("bin/docker", "#!/bin/sh\ncase $1 in info) ;; inspect) echo true;; *) exit 1;; esac");
        docker.toFile().setExecutable(true);
        variables.putAll(Map.of("PATH", docker.getParent().toString(), "MANTLE_DATABASE_URL", DATABASE.url()));
        typed = "y\n";
        assumeTrue(DatabaseUrl.parse(DATABASE.url()).isLoopback());
        Running init;
        allowConnections(false);
        try {
            init = start("init");
            init.awaitText("Waiting for Postgres");
        } finally {
            allowConnections(true);
        }

        assertThat(init.end().ok().err())
                .contains("Using the running container")
                .doesNotContain("[R]etry");
    }

    @Test
    void aContainerThatNeverAnswersIsGivenUpAfterFifteenSeconds() {
        Path docker = write("bin/docker", "#!/bin/sh\necho true");
        docker.toFile().setExecutable(true);
        variables.put("PATH", docker.getParent().toString());
        typed = "y\n";
        AtomicLong seconds = new AtomicLong();
        InstantSource hurried = () -> Instant.ofEpochSecond(seconds.getAndAdd(5));
        clock = hurried.withZone(ZoneOffset.UTC);

        assertThat(mantle("init").exits(1).err())
                .containsSubsequence(
                        "Waiting for Postgres", "within 15s", "docker logs", "[R]etry", "Error: failed to connect");
        assertThat(seconds)
                .as("the clock, after its readings at 0, 5, 10 and 15")
                .hasValue(20);
    }

    @Test
    void anotherHostIsOfferedNoContainer() {
        // This is loopback too, but not by a spelling that init knows.
        variables.put("MANTLE_DATABASE_URL", "postgres://me@[::ffff:127.0.0.1]:1/db");
        typed = "r\nq\n";

        assertThat(mantle("init").exits(1).err())
                .containsSubsequence(
                        "sslmode=prefer", "[R]etry or [Q]uit", "[R]etry or [Q]uit", "Error: failed to connect")
                .doesNotContain("Docker");
    }

    private static void allowConnections(boolean allowed) {
        DatabaseUrl url = DatabaseUrl.parse(DATABASE.url());
        TestDatabase.run(
                url.withDatabase("postgres"), "alter database " + url.database() + " allow_connections " + allowed);
    }
}
