package dev.mantle.cli.release1;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import dev.mantle.application.Mantle;
import dev.mantle.connectors.ConnectorsModule;
import dev.mantle.domain.action.ActionCall;
import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.action.Param;
import dev.mantle.domain.action.ParamType;
import dev.mantle.domain.trigger.Event;
import dev.mantle.domain.trigger.Poll;
import dev.mantle.domain.trigger.PollingSource;
import dev.mantle.domain.trigger.SourceDeclaration;
import dev.mantle.postgres.PostgresModule;
import dev.mantle.triggers.TriggersModule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;

/** The application's own actions and triggers, and its engine. */
final class ShopApplication {
    private static final ActionDeclaration WORK = ActionDeclaration.named("shop/work", "Logs its call.")
            .param(Param.required("label", ParamType.STRING, "Names the call in the log."))
            .param(Param.optional("fail", ParamType.BOOLEAN, "Fails before the upgrade.")
                    .withDefault(false))
            .param(Param.optional("hold", ParamType.BOOLEAN, "Never returns before the upgrade.")
                    .withDefault(false))
            .output("by", "The release that made the call.")
            .output("checkpoint", "The release that stored the call's checkpoint.")
            .build();

    /** Counts the calls that are in flight until the process is killed. */
    final AtomicInteger heldCalls = new AtomicInteger();

    private final AtomicInteger visits = new AtomicInteger();
    private final Path callLog;
    private final boolean upgraded;

    /** @param callLog gains a line for each call of {@code shop/work}: its label, attempt and idempotency key */
    ShopApplication(Path callLog, boolean upgraded) {
        this.callLog = callLog;
        this.upgraded = upgraded;
    }

    /** The clock starts at midnight before the upgrade, and at noon of the same day after it. */
    Mantle start(String databaseUrl, boolean workers) {
        Clock system = Clock.systemUTC();
        Instant start = Instant.parse(upgraded ? "2025-01-01T12:00:00Z" : "2025-01-01T00:00:00Z");
        var builder = Mantle.builder()
                .with(PostgresModule.at(databaseUrl))
                .with(new ConnectorsModule())
                .with(new TriggersModule())
                .environment(Map.of())
                .encryptionKey("0".repeat(64))
                .workingDirectory(Path.of("/srv/shop"))
                .clock(Clock.offset(system, Duration.between(system.instant(), start)))
                .workers(workers)
                .source(() -> SourceDeclaration.ofType("push", "Fires when the shop says so.")
                        .build())
                .source(new Orders(upgraded ? 3 : 2))
                .action(WORK, this::work)
                .action("shop/count", call -> Map.of("count", visits.incrementAndGet()));
        if (upgraded) {
            builder.action("shop/open", call -> call.credential().orElseThrow().fields());
        }
        return builder.start();
    }

    private Map<String, ?> work(ActionCall call) throws Exception {
        String release = upgraded ? "later" : "first";
        log(call.params().get("label") + " " + call.attempt() + " " + call.idempotencyKey());
        if (!upgraded && call.params().get("fail").equals(true)) {
            throw ActionException.retryable("out of stock").withOutput(Map.of("left", 0));
        }
        Map<String, Object> checkpoint = call.checkpoint("part", () -> Map.of("by", release));
        if (!upgraded && call.params().get("hold").equals(true)) {
            heldCalls.incrementAndGet();
            new CountDownLatch(1).await();
        }
        return Map.of("by", release, "checkpoint", checkpoint.get("by"));
    }

    private synchronized void log(String line) throws IOException {
        Files.writeString(callLog, line + "\n", CREATE, APPEND);
    }

    /** Its events have no keys, so only the stored cursor keeps an order from firing twice. */
    private record Orders(int placed) implements PollingSource {
        @Override
        public SourceDeclaration declaration() {
            return SourceDeclaration.ofType("order_placed", "Fires for each new order.")
                    .field("number", "From 1.")
                    .build();
        }

        @Override
        public Instant poll(Poll poll) {
            long seen = (Long) poll.cursor().getOrDefault("seen", 0L);
            for (long number = seen + 1; number <= placed; number++) {
                poll.emit(Event.of(Map.of("number", number)), Map.of("seen", number));
            }
            return poll.now().plus(Duration.ofHours(1));
        }
    }
}
