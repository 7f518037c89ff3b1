package dev.mantle.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.mantle.application.inmemory.InMemoryModule;
import dev.mantle.application.testing.ClusterTest;
import dev.mantle.application.wiring.GuiceModuleAdapter;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionStatus;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** This machine's clock is ten minutes ahead of the database's. */
class ClockSkewTest extends ClusterTest {
    private static final Duration SKEW = Duration.ofMinutes(10);

    private final SimpleMeterRegistry registry = new SimpleMeterRegistry();

    @BeforeEach
    void setTheDatabaseBack() {
        cluster.databaseClock.advance(SKEW.negated());
    }

    private MantleBuilder withDefaultClock() {
        return Mantle.builder()
                .with(new GuiceModuleAdapter(new InMemoryModule(cluster.database)))
                .environment(Map.of())
                .meterRegistry(registry);
    }

    @Test
    void aFastNodeEndsNoSleepOrApprovalOfAnotherNodeEarly() {
        Mantle right = cluster.start(cluster.builder().clock(cluster.databaseClock));
        ExecutionId id = cluster.begin("""
                steps:
                  - {name: rest, action: flow/sleep, params: {duration: 5m}}
                  - {name: ask, action: flow/approval, timeout: 5m}
                """);
        cluster.until(id, ExecutionStatus.WAITING);
        right.workflows().applyText("name: quick\nsteps: [{name: rest, action: flow/sleep, params: {duration: 1ms}}]");
        right.close();
        ExecutionId later = cluster.start(withDefaultClock().workers(false))
                .executions()
                .start("quick", Map.of())
                .id();

        Mantle fast = cluster.start(withDefaultClock());

        // Claims go by age, so the first execution would have been claimed by now if it had been due.
        Execution quick = cluster.until(later, ExecutionStatus.COMPLETED);
        assertThat(quick.summary().completedAt())
                .isCloseTo(cluster.databaseClock.instant(), within(Duration.ofMinutes(1)));
        assertThat(fast.executions().approvals(id)).hasSize(1);
        assertThat(statuses(cluster.read(id))).containsExactly("rest: waiting", "ask: waiting");
        assertThat(registry.get("mantle.clock.skew.seconds").gauge().value()).isCloseTo(600, within(30.0));
    }

    @Test
    void anActionsDeadlineGoesByTheMachinesClockAndIdsByTheDatabases() {
        cluster.start(withDefaultClock()
                .action(
                        "test/left",
                        call -> Map.of(
                                "seconds",
                                Duration.between(Instant.now(), call.deadline().orElseThrow())
                                        .toSeconds())));

        Execution done = cluster.run("steps: [{name: s, action: test/left, timeout: 2m}]");

        assertThat((Long) step(done, "s").output().get("seconds")).isBetween(60L, 120L);
        assertThat(Instant.ofEpochMilli(done.id().value().getMostSignificantBits() >>> 16))
                .isCloseTo(done.summary().createdAt(), within(Duration.ofMinutes(1)));
    }

    @Test
    void aClockGivenToTheBuilderIsUsedAsItIs() {
        cluster.clock.advance(Duration.ofDays(1));

        Execution done = cluster.run("steps: [{name: s, action: test/do}]");

        assertThat(done.summary().createdAt())
                .isCloseTo(Instant.now().plus(Duration.ofDays(1)), within(Duration.ofMinutes(1)));
    }
}
