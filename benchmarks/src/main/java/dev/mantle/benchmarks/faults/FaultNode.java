package dev.mantle.benchmarks.faults;

import static java.util.Objects.requireNonNull;

import dev.mantle.application.Mantle;
import dev.mantle.application.action.EngineCall;
import dev.mantle.domain.action.ActionException;
import dev.mantle.http.HttpModule;
import dev.mantle.postgres.PostgresModule;
import dev.mantle.triggers.TriggersModule;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;

/** A server process whose action notes each of its calls in a ledger outside the engine. It ends with its standard input. */
public final class FaultNode {
    static final Duration LEASE = Duration.ofSeconds(4);

    private FaultNode() {}

    /** The arguments are the port and the ledger's file; the database's URL is in {@code DATABASE_URL}. */
    public static void main(String[] args) throws IOException {
        try (OutputStream ledger = new FileOutputStream(args[1], true);
                Mantle mantle = Mantle.builder()
                        .with(PostgresModule.at(requireNonNull(System.getenv("DATABASE_URL"))))
                        .with(new TriggersModule())
                        .with(new HttpModule().address("127.0.0.1:" + args[0]))
                        .leaseDuration(LEASE)
                        .capacity(64)
                        .action("ledger/add", call -> add((EngineCall) call, ledger))
                        .start()) {
            System.in.transferTo(OutputStream.nullOutputStream());
        }
    }

    private static Map<String, Long> add(EngineCall call, OutputStream ledger) throws IOException {
        // One write to a file in append mode is whole, and outlives a SIGKILL.
        ledger.write((call.execution().id() + "\t" + call.path() + "\t" + Instant.now() + "\n")
                .getBytes(StandardCharsets.UTF_8));
        if (Objects.equals(call.params().get("fail"), true)) {
            throw ActionException.retryable("told to fail");
        }
        return Map.of(
                "n",
                (Long) requireNonNull(call.params().get("n"))
                        + (Long) requireNonNull(call.params().get("more")));
    }
}
