package dev.mantle.triggers.cron;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.mantle.application.Mantle;
import dev.mantle.domain.audit.AuditEvent;
import dev.mantle.domain.audit.AuditQuery;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.trigger.Delivery;
import dev.mantle.domain.trigger.EventStatus;
import dev.mantle.triggers.testing.TestCluster;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CronSourceTest {
    private final TestCluster nodes = new TestCluster();

    @AfterEach
    void close() {
        nodes.close();
    }

    private static void apply(Mantle node, String options) {
        node.workflows()
                .applyText("name: w\ntriggers: [{type: cron, schedule: '0 * * * *'" + options
                        + "}]\nsteps: [{name: s, action: data/set}]");
    }

    private void goTo(String time) {
        nodes.setTime(time);
        await().pollInterval(Duration.ofMillis(5)).until(() -> nodes.dueAt().isAfter(Instant.parse(time)));
    }

    private List<Object> fired() {
        return nodes.events().stream()
                .filter(event -> event.status() == EventStatus.FIRED)
                .map(event -> event.payload().get("scheduled_at"))
                .toList();
    }

    @Test
    void threeReplicasStartOneExecutionForEachSlot() {
        Mantle node = nodes.start();
        nodes.start();
        nodes.start();
        apply(node, "");

        goTo("2027-01-04T09:00:00Z");
        goTo("2027-01-04T10:00:00.200Z");

        assertThat(nodes.executions())
                .extracting(ExecutionSummary::trigger)
                .containsExactly(
                        Map.of("type", "cron", "scheduled_at", "2027-01-04T10:00:00Z"),
                        Map.of("type", "cron", "scheduled_at", "2027-01-04T09:00:00Z"));
        assertThat(node.triggers().list().get(0).nextRun()).isEqualTo("2027-01-04T11:00:00Z");
        assertThat(node.history().audit(AuditQuery.latest(5).withAction("workflow.executed")))
                .extracting(AuditEvent::actor)
                .containsOnly("scheduler");
    }

    @Test
    void everySlotOfAScheduleWithSecondsFiresAlthoughSeveralPassBetweenTwoPolls() {
        nodes.start()
                .workflows()
                .applyText(
                        "name: w\ntriggers: [{type: cron, schedule: '*/5 * * * * *'}]\nsteps: [{name: s, action: data/set}]");

        goTo("2027-01-04T08:00:46Z");

        assertThat(fired()).containsExactly("2027-01-04T08:00:35Z", "2027-01-04T08:00:40Z", "2027-01-04T08:00:45Z");
    }

    @Test
    void aScheduleWhoseYearsAreOverHasNoNextRun() {
        Mantle node = nodes.start();
        node.workflows()
                .applyText(
                        "name: w\ntriggers: [{type: cron, schedule: '0 0 0 1 1 ? 2020'}]\nsteps: [{name: s, action: data/set}]");

        goTo("2027-01-04T09:00:00Z");

        assertThat(node.triggers().list())
                .singleElement()
                .matches(status -> status.nextRun() == null && status.lastError() == null);
    }

    @Test
    void aDayOfPauseIsNotCaughtUp() {
        Mantle node = nodes.start();
        apply(node, ", catch_up: all");
        node.triggers().pause("w");
        nodes.setTime("2027-01-05T08:30:00Z");

        node.triggers().resume("w.cron");
        goTo("2027-01-05T08:30:00Z");
        goTo("2027-01-05T09:00:00Z");

        assertThat(fired()).containsExactly("2027-01-05T09:00:00Z");
    }

    @ParameterizedTest
    @CsvSource({
        "latest, 2027-01-04T11:00:05Z, 1",
        "none, 2027-01-04T11:00:05Z, 0",
        "all, 2027-01-04T11:00:05Z, 3",
        "all, 2037-01-04T11:00:05Z, 100"
    })
    void slotsMissedWhileNoServerRanAreCaughtUpAsAsked(String catchUp, String back, int count) {
        apply(nodes.start(builder -> builder.workers(false)), ", catch_up: " + catchUp);
        nodes.setTime(back);

        nodes.start();
        goTo(back);

        assertThat(fired()).hasSize(count);
        assertThat(fired().stream().skip(Math.max(0, count - 1))).allMatch(back.replace(":05Z", ":00Z")::equals);
    }

    @Test
    void aBackfillRunsThePastSlotsThatHaveNotFired() {
        Mantle node = nodes.start();
        apply(node, "");
        goTo("2027-01-04T09:00:00Z");

        List<Delivery> deliveries = node.triggers()
                .backfill("w", Instant.parse("2027-01-04T07:00:00Z"), Instant.parse("2027-01-05T00:00:00Z"));

        assertThat(deliveries)
                .extracting(Delivery::status)
                .containsExactly(EventStatus.FIRED, EventStatus.FIRED, EventStatus.DUPLICATE);
    }

    @Test
    void aWrongScheduleOrZoneIsAValidationErrorWithItsPlace() {
        assertThatThrownBy(() -> nodes.start().workflows().applyText("""
                name: w
                triggers:
                  - {type: cron, schedule: "0 0 30 2 *", timezone: Europe/Pariss}
                  - {type: corn}
                steps: [{name: s, action: data/set}]
                """))
                .hasMessageContaining("3:18: error: invalid cron expression \"0 0 30 2 *\": it can never fire")
                .hasMessageContaining("did you mean \"Europe/Paris\"? (triggers[0].timezone)")
                .hasMessageContaining("unknown trigger type \"corn\"; did you mean \"cron\"?");
    }
}
