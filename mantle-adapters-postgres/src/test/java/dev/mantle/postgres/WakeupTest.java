package dev.mantle.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.zaxxer.hikari.HikariDataSource;
import dev.mantle.application.Mantle;
import dev.mantle.application.service.ExecutionService;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.store.Node;
import dev.mantle.domain.store.WakeupChannel;
import dev.mantle.postgres.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.postgresql.PGConnection;

/** Wake-ups between nodes. How soon a node acts on one is measured by the benchmark {@code wake-up}. */
class WakeupTest {
    @RegisterExtension
    static final TestDatabase DATABASE = new TestDatabase();

    private static final String LISTENERS =
            "from pg_stat_activity where datname = current_database() and query = 'listen mantle_wakeup'";
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    private final PostgresModule module = PostgresModule.at(DATABASE.url());

    @Test
    void aStartAnApprovalAndACancelForAnotherNodeEachSendAWakeupBeforeTheEngineCloses() throws SQLException {
        try (Mantle worker = start(module, true)) {
            worker.workflows().applyText("{name: gated, steps: [{name: gate, action: flow/approval}]}");
            ExecutionId approved = awaitWaiting(worker);
            ExecutionId cancelled = awaitWaiting(worker);

            for (Consumer<ExecutionService> command : List.<Consumer<ExecutionService>>of(
                    executions -> executions.start("gated", Map.of()),
                    executions -> executions.approve(approved, null, ""),
                    executions -> executions.cancel(cancelled))) {
                assertThat(wakeupsDuring(() -> {
                            try (Mantle client = start(module, false)) {
                                command.accept(client.executions());
                            }
                        }))
                        .isEqualTo(1);
            }
        }
    }

    @Test
    void workThatStaysOnOneNodeSendsNoWakeup() throws SQLException {
        // While a step runs, the parent is not suspended, however long its child takes.
        CyclicBarrier bothSteps = new CyclicBarrier(2);
        Runnable family = () -> {
            try (Mantle worker = Mantle.builder()
                    .with(module)
                    .environment(Map.of())
                    .action("test/meet", call -> Map.of("place", bothSteps.await()))
                    .start()) {
                worker.workflows().applyText("{name: child, steps: [{name: a, action: data/set}]}");
                worker.workflows().applyText("""
                        name: parent
                        steps:
                          - {name: call, action: workflow/run, params: {workflow: child}}
                          - {name: after, action: test/meet, depends_on: [call]}
                          - {name: beside, action: test/meet, depends_on: []}
                        """);
                assertThat(worker.executions().run("parent", Map.of()).status()).isEqualTo(ExecutionStatus.COMPLETED);
            }
        };

        assertThat(wakeupsDuring(family)).isZero();
    }

    @Test
    void aChildOnAnotherNodeSendsOneWakeupForItsStartAndOneForItsEnd() throws SQLException {
        Runnable family = () -> {
            try (Mantle parents =
                            Mantle.builder().with(module).environment(Map.of()).start();
                    Mantle children = start(module, true)) {
                children.workflows().applyText("{name: child, steps: [{name: a, action: test/step}]}");
                children.workflows()
                        .applyText(
                                "{name: parent, steps: [{name: call, action: workflow/run, params: {workflow: child}}]}");
                assertThat(parents.executions()
                                .await(
                                        parents.executions()
                                                .start("parent", Map.of())
                                                .id(),
                                        TIMEOUT)
                                .status())
                        .isEqualTo(ExecutionStatus.COMPLETED);
            }
        };

        assertThat(wakeupsDuring(family)).isEqualTo(2);
    }

    @Test
    void aListenerHearsOtherNodesAlsoAfterItsConnectionWasLost() throws InterruptedException {
        Semaphore heard = new Semaphore(0);
        try (TestStorage storage = TestStorage.open(module)) {
            WakeupChannel channel = storage.wakeups();
            Thread thread;
            try (WakeupChannel.Listener listener =
                    channel.listener(newNode(), heard::release).orElseThrow()) {
                thread = new Thread(listener::serve);
                thread.start();
                for (int connection = 0; connection < 2; connection++) {
                    assertThat(heard.tryAcquire(TIMEOUT.toSeconds(), TimeUnit.SECONDS))
                            .as("on connecting")
                            .isTrue();
                    channel.send(newNode());
                    assertThat(heard.tryAcquire(TIMEOUT.toSeconds(), TimeUnit.SECONDS))
                            .isTrue();
                    assertThat(DATABASE.sql("select pg_terminate_backend(pid) " + LISTENERS))
                            .isNotEmpty();
                }
            }
            thread.join(TIMEOUT.toMillis());
            assertThat(thread.isAlive()).isFalse();
        }
    }

    @Test
    void anApplicationsPoolIsNotListenedOnButItsWorkerFindsWork() {
        try (HikariDataSource pool = ApplicationPool.open(DATABASE, 1);
                Mantle worker = start(PostgresModule.using(pool), true);
                Mantle client = start(module, false)) {
            worker.workflows().applyText("{name: plain, steps: [{name: a, action: test/step}]}");
            ExecutionId id = client.executions().start("plain", Map.of()).id();

            assertThat(client.executions().await(id, TIMEOUT).status()).isEqualTo(ExecutionStatus.COMPLETED);
            awaitListeners(0);
        }
    }

    @Test
    void aWorkerOnAnApplicationsPoolListensAtTheUrlThatItIsGivenUntilItCloses() {
        try (HikariDataSource pool = ApplicationPool.open(DATABASE, 1)) {
            try (Mantle worker = start(PostgresModule.using(pool).listeningAt(DATABASE.url()), true)) {
                awaitListeners(1);
                worker.workflows().applyText("{name: plain, steps: [{name: a, action: test/step}]}");
                assertThat(worker.executions().run("plain", Map.of()).status()).isEqualTo(ExecutionStatus.COMPLETED);
            }
            assertThat(Thread.getAllStackTraces().keySet())
                    .noneMatch(thread -> thread.getName().contains("wakeup"));
            awaitListeners(0);
        }
    }

    private static void awaitListeners(int count) {
        await().pollInterval(Duration.ofMillis(5))
                .until(() -> DATABASE.sql("select pid " + LISTENERS).size() == count);
    }

    private static ExecutionId awaitWaiting(Mantle worker) {
        ExecutionId id = worker.executions().start("gated", Map.of()).id();
        await().pollInterval(Duration.ofMillis(5))
                .until(() -> worker.executions().get(id).status() == ExecutionStatus.WAITING);
        return id;
    }

    /** Notifications arrive in the order of their commits, so a last one shows that all have come. */
    private static int wakeupsDuring(Runnable work) throws SQLException {
        try (Connection connection = DATABASE.connect()) {
            TestDatabase.run(connection, "listen \"mantle_wakeup\"");
            work.run();
            TestDatabase.run(connection, "notify mantle_wakeup");
            return connection.unwrap(PGConnection.class).getNotifications().length - 1;
        }
    }

    private static Node newNode() {
        return new Node(UUID.randomUUID(), "here", TIMEOUT);
    }

    private static Mantle start(PostgresModule database, boolean workers) {
        return Mantle.builder()
                .with(database)
                .environment(Map.of())
                .workers(workers)
                .action("test/step", call -> Map.of())
                .start();
    }
}
