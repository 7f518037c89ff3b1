package dev.mantle.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.inject.Module;
import com.google.inject.multibindings.Multibinder;
import dev.mantle.application.interpreter.ExecutionObserver;
import dev.mantle.application.testing.ClusterTest;
import dev.mantle.application.testing.Wire;
import dev.mantle.application.wiring.GuiceModuleAdapter;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.MantleException;
import dev.mantle.domain.NotFoundException;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionQuery;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.execution.RunRequest;
import dev.mantle.domain.trigger.RateLimit;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MantleTest extends ClusterTest {
    private static final String ONE_STEP =
            "inputs: {n: {type: integer, default: 1}}\nsteps: [{name: s, action: test/do}]";

    @Test
    void anEngineWithoutStorageSaysWhatToAdd() {
        assertThatThrownBy(() -> Mantle.builder().start())
                .isInstanceOf(MantleException.class)
                .hasMessageContaining("PostgresModule");
    }

    @Test
    void twoActionsCannotShareAName() {
        assertThatThrownBy(() ->
                        cluster.builder().action("data/set", call -> Map.of()).start())
                .hasMessageContaining("two actions are named \"data/set\"");
    }

    @Test
    void closingLeavesNoThreadAndStopsARunningAction() {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        cluster.begin(
                "steps: [{name: a, action: test/do, params: {gate: never}}, {name: b, action: test/do, timeout: 1h, params: {gate: never}}]");
        probe.awaitRunning(2);

        cluster.node().close();

        assertThat(Thread.getAllStackTraces().keySet())
                .filteredOn(
                        thread -> !before.contains(thread) && thread.getName().startsWith("mantle"))
                .isEmpty();
        assertThatThrownBy(cluster::executions).hasMessage("the engine has been closed");
    }

    @Test
    void anObserverThatFailsHarmsNoExecution() {
        cluster.start(cluster.builder(binder -> Multibinder.newSetBinder(binder, ExecutionObserver.class)
                .addBinding()
                .toInstance((execution, step) -> {
                    throw new IllegalStateException();
                })));

        assertThat(cluster.run(ONE_STEP).status()).isEqualTo(ExecutionStatus.COMPLETED);
    }

    @Test
    void wrongInputsStoreNothing() {
        assertThatThrownBy(() -> cluster.run(ONE_STEP, Map.of("n", "many"))).isInstanceOf(InvalidInputException.class);

        assertThat(cluster.node().history().list(ExecutionQuery.latest(5))).isEmpty();
    }

    @Test
    void anIdempotencyKeyGivesTheEarlierExecution() {
        RunRequest request = RunRequest.of(cluster.apply(ONE_STEP)).withIdempotencyKey("order-1");

        Execution first = cluster.executions().run(request);

        assertThat(cluster.executions().run(request)).isEqualTo(first);
        assertThat(cluster.executions().start(request).id()).isEqualTo(first.id());
        assertThat(probe.calls()).hasSize(1);
    }

    @Test
    void anExecutionIsFoundByAUniqueStartOrEndOfItsId() {
        String first = cluster.run(ONE_STEP).id().toString();
        cluster.run(ONE_STEP);

        assertThat(cluster.executions().resolve(first.substring(24).toUpperCase(Locale.ROOT)))
                .hasToString(first);
        assertThatThrownBy(() -> cluster.executions().resolve(first.substring(0, 2)))
                .hasMessageContaining("several executions");
        assertThatThrownBy(() -> cluster.executions().resolve("%")).isInstanceOf(NotFoundException.class);
    }

    @Test
    void aChainOfStepsCostsOneCommitForEachAndPureStepsRideAlong() {
        Wire wire = new Wire(cluster.database);
        cluster.start(cluster.builder(wire.module()));

        cluster.run("""
                sequential: true
                steps:
                  - {name: a, action: test/do}
                  - {name: pure, action: data/set}
                  - {name: b, action: test/do}
                  - {name: c, action: test/do}
                """);

        assertThat(wire.writes()).as("the creation, three starts and the end").isEqualTo(5);
    }

    @Test
    void cleaningUpRemovesOldExecutionsWithTheirFiles(@TempDir Path files) {
        cluster.start(cluster.builder().filesDirectory(files).action("test/file", call -> {
            Files.writeString(Files.createDirectories(call.filesDirectory()).resolve("out"), "text");
            return Map.of();
        }));
        cluster.run("steps: [{name: s, action: test/file}]");
        cluster.clock.advance(Duration.ofDays(10));
        Execution recent = cluster.executions().run("w", Map.of());

        assertThat(cluster.node().history().pruneExecutions(Duration.ofDays(7))).isEqualTo(1);

        assertThat(files.toFile().list()).containsExactly(recent.id().toString());
        assertThatThrownBy(() -> cluster.node().history().pruneAudit(Duration.ofDays(7)))
                .hasMessageContaining("at least 30 days");
    }

    @Test
    void aSetUpThatCannotWorkIsRefusedInMantlesOwnWords() {
        Module one = binder -> binder.bind(String.class).toInstance("one");
        Module other = binder -> binder.bind(String.class).toInstance("other");

        assertThatThrownBy(() -> cluster.builder()
                        .with(new GuiceModuleAdapter(one))
                        .with(new GuiceModuleAdapter(other))
                        .start())
                .isInstanceOf(MantleException.class)
                .hasMessageContaining("add each of them only once");
        assertThatThrownBy(() -> Mantle.builder().shutdownGrace(Duration.ofSeconds(-1)))
                .isInstanceOf(InvalidInputException.class);
        assertThatThrownBy(() -> new RateLimit(5, Duration.ZERO)).isInstanceOf(InvalidInputException.class);
    }
}
