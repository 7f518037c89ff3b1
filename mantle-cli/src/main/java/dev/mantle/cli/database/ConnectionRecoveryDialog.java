package dev.mantle.cli.database;

import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.config.CliConfiguration;
import dev.mantle.cli.terminal.PasswordRedactor;
import dev.mantle.cli.terminal.TerminalOutput;
import dev.mantle.cli.wiring.ConfiguredDatabase;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.MantleException;
import dev.mantle.domain.UnavailableException;
import dev.mantle.domain.database.DatabaseUrl;
import dev.mantle.domain.value.Durations;
import dev.mantle.postgres.connection.DirectConnections;
import dev.mantle.postgres.migration.Migrations;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;

/** Asks the user what to do when the database cannot be reached: retry, enter another URL, or start one in Docker. */
final class ConnectionRecoveryDialog {
    private static final Duration START_TIME = Duration.ofSeconds(15);
    private static final Duration FIRST_PAUSE = Duration.ofMillis(100);
    private static final Duration MAX_PAUSE = Duration.ofSeconds(2);

    private final CommandContext context;
    private final TerminalOutput console;
    private DatabaseUrl url;
    private UnavailableException failure;

    ConnectionRecoveryDialog(CommandContext context, DatabaseUrl url, UnavailableException failure) {
        this.context = context;
        this.console = context.console();
        this.url = url;
        this.failure = failure;
    }

    /** Gives an address that answers, or throws the last failure when the user quits. */
    DatabaseUrl run() {
        boolean offeredDocker = false;
        explain();
        while (true) {
            if (url.isLoopback() && !offeredDocker && !isRefusedByServer()) {
                offeredDocker = true;
                if (wantsDocker() && startsInDocker()) {
                    return url;
                }
            }
            boolean retries = url.isLoopback()
                    ? choose("[R]etry or [C]onnection string? ", "retry", "connection string")
                            .equals("retry")
                    : choose("[R]etry or [Q]uit? ", "retry").equals("retry");
            if (!retries) {
                return askForUrl();
            } else if (retry()) {
                return url;
            }
        }
    }

    private boolean wantsDocker() {
        return choose("Start a Postgres container with Docker? [Y/n] ", "yes", "no")
                .equals("yes");
    }

    private boolean startsInDocker() {
        try {
            new DockerPostgres(context.process(), console).startPostgres(url);
        } catch (MantleException e) {
            console.warn(e.getMessage());
            return false;
        }
        console.note("Waiting for Postgres...");
        Clock clock = context.process().clock();
        Instant end = clock.instant().plus(START_TIME);
        for (long pause = FIRST_PAUSE.toNanos(); !connects(); pause = Math.min(2 * pause, MAX_PAUSE.toNanos())) {
            long left = Duration.between(clock.instant(), end).toNanos();
            if (left <= 0) {
                explain();
                console.note(
                        "The container did not accept a connection within " + Durations.format(START_TIME)
                                + "; see 'docker logs mantle-postgres'. Its volume keeps the user and password of its first start.");
                return false;
            }
            LockSupport.parkNanos(Math.min(pause, left));
        }
        return true;
    }

    private boolean retry() {
        CliConfiguration fresh = context.configuration().readAgain();
        if (!fresh.problems().isEmpty()) {
            context.report(fresh.problems());
            return false;
        }
        url = new ConfiguredDatabase(fresh, console).ensureRunning();
        return connectsOrExplains();
    }

    private DatabaseUrl askForUrl() {
        while (true) {
            try {
                url = DatabaseUrl.parse(ask("Connection string: "));
            } catch (InvalidInputException e) {
                console.warn(e.getMessage());
                continue;
            }
            if (connectsOrExplains()) {
                console.note("Connected. To keep using " + url.redacted()
                        + ", set MANTLE_DATABASE_URL to it, or database.url in mantle.yaml.");
                return url;
            }
        }
    }

    /** Asks until the answer is the start of a choice, or of "quit". Enter alone means yes. */
    private String choose(String question, String... choices) {
        while (true) {
            String typed = ask(question).toLowerCase(Locale.ROOT);
            String answer = typed.isEmpty() ? "yes" : typed;
            if ("quit".startsWith(answer)) {
                throw failure;
            }
            for (String choice : choices) {
                if (choice.startsWith(answer)) {
                    return choice;
                }
            }
        }
    }

    private String ask(String question) {
        return context.prompter().ask(question).orElseThrow(() -> failure).strip();
    }

    private boolean connectsOrExplains() {
        boolean connected = connects();
        if (!connected) {
            explain();
        }
        return connected;
    }

    private boolean connects() {
        try {
            new Migrations(new DirectConnections(url)).status();
            return true;
        } catch (UnavailableException e) {
            failure = e;
            return false;
        }
    }

    /**
     * True for a wrong password or an unknown database. A server then holds the port, so a container could not use it.
     */
    private boolean isRefusedByServer() {
        return failure.getCause() instanceof SQLException cause
                && String.valueOf(cause.getSQLState()).matches("28...|3D000");
    }

    private void explain() {
        console.note(PasswordRedactor.hide(
                "Cannot use the server at " + url.servers().get(0) + " — " + failure.getMessage()));
    }
}
