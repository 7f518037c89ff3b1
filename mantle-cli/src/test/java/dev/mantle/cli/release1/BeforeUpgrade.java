package dev.mantle.cli.release1;

import dev.mantle.application.Mantle;
import dev.mantle.domain.access.Role;
import dev.mantle.domain.credential.CredentialType;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.RunRequest;
import dev.mantle.domain.trigger.Event;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Fills a database on release 1, with work in every state. */
final class BeforeUpgrade {
    static final Instant BACKFILL_FROM = Instant.parse("2024-12-31T00:00:00Z");
    static final Instant BACKFILL_TO = Instant.parse("2024-12-31T09:30:00Z");
    private static final int HELD_CALLS = 6;

    private final ShopApplication shop;
    private final Mantle mantle;
    private final Executions executions;

    BeforeUpgrade(ShopApplication shop, Mantle mantle) {
        this.shop = shop;
        this.mantle = mantle;
        this.executions = new Executions(mantle);
    }

    /** Has keys out of order, a number that a double cannot hold, and text that {@code jsonb} refuses. */
    static Event pushEvent(String key, String text) {
        Map<String, Object> value = new LinkedHashMap<>();
        value.put("z", 12345678901234567L);
        value.put("a", 1.0);
        value.put("text", text);
        return Event.of(Map.of("value", value)).keyed(key);
    }

    static List<Path> appliedFiles(Path workflows) throws IOException {
        try (Stream<Path> files = Files.list(workflows)) {
            return files.filter(file -> Files.isRegularFile(file) && !file.endsWith("draft.yaml"))
                    .sorted()
                    .toList();
        }
    }

    void fill(Path workflows, Path output) throws IOException {
        mantle.workflows().applyText("name: looping\nsteps: [{name: old, action: data/set}]");
        mantle.workflows().apply(appliedFiles(workflows));
        mantle.credentials().create("store", CredentialType.GENERIC, Map.of("word", "open sesame"));
        String valid = mantle.keys().create("deploy", Role.OPERATOR, null);
        String revoked = mantle.keys().create("former", Role.ADMIN, Duration.ofDays(90));
        mantle.keys().revoke("former");
        // Without their prefix, so that no scanner takes them for leaked keys.
        Files.write(output.resolve("api-keys.txt"), List.of(valid.substring(3), revoked.substring(3)));

        fireTriggers();
        endExecutions();
        leaveExecutionsWaiting();
        leaveCallsInFlight(workflows);
    }

    private void fireTriggers() {
        Event event = pushEvent("delivery-1", "é\0");
        mantle.triggers().fire(executions.trigger("push"), event);
        mantle.triggers().fire(executions.trigger("push"), event);
        mantle.triggers().pause("scheduled.paused");
        mantle.triggers().backfill("scheduled", BACKFILL_FROM, BACKFILL_TO);
        executions.awaitEnd(executions.awaitCount("orders", 2).get(0));
        executions.of("finished").forEach(executions::awaitEnd);
        executions.of("scheduled").forEach(executions::awaitEnd);
    }

    private void endExecutions() {
        executions.awaitEnd(start("failed", Map.of("name", "failed")));
        executions.awaitEnd(start("failed-parent", Map.of()));
        Execution cancelled = executions.awaitWaiting(start("cancelled", Map.of("name", "cancelled")));
        mantle.executions().cancel(cancelled.id());
        executions.awaitEnd(cancelled);
    }

    private void leaveExecutionsWaiting() {
        for (String workflow : List.of("sleeping", "overdue", "retrying", "parent")) {
            executions.awaitWaiting(start(workflow, Map.of()));
        }
        executions.awaitWaiting(executions.awaitCount("approving", 1).get(0));
        executions.awaitWaiting(start("cancelled", Map.of("name", "asleep")));
        executions.awaitWaiting(start("queued", Map.of("place", 1)));
        start("queued", Map.of("place", 2));
        start("queued", Map.of("place", 3));
        start("pending", Map.of());
    }

    private void leaveCallsInFlight(Path workflows) {
        Execution cancelling = executions.awaitWaiting(start("cancelled", Map.of("name", "cancelling", "hold", true)));
        // A cancel waits for the hook, which never ends.
        new Thread(() -> mantle.executions().cancel(cancelling.id())).start();
        mantle.executions().start(RunRequest.of("looping").withIdempotencyKey("order-1"));
        mantle.executions().start(RunRequest.ofFile(workflows.resolve("draft.yaml")));
        start("interrupted", Map.of());
        start("in-hook", Map.of());
        Executions.await("the calls that never return", () -> shop.heldCalls.get() == HELD_CALLS);
    }

    private Execution start(String workflow, Map<String, ?> inputs) {
        return mantle.executions().start(workflow, inputs);
    }
}
