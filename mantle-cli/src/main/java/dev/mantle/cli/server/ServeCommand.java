package dev.mantle.cli.server;

import static java.util.Objects.requireNonNullElse;

import dev.mantle.cli.command.Converters;
import dev.mantle.cli.command.Session;
import dev.mantle.cli.command.Subcommand;
import dev.mantle.cli.config.Configuration;
import dev.mantle.cli.config.Options;
import dev.mantle.cli.wiring.Database;
import dev.mantle.cli.wiring.Engine;
import dev.mantle.cli.wiring.Logging;
import dev.mantle.domain.database.DatabaseUrl;
import dev.mantle.http.HttpModule;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = "Run the API, the console, the triggers and the workers.",
        footer = "  mantle serve --api-address 127.0.0.1:8080")
public final class ServeCommand implements Subcommand {
    @Option(
            names = "--api-address",
            paramLabel = "ADDRESS",
            converter = Converters.Address.class,
            description = "Where to listen (default: :8080).")
    private @Nullable String address;

    @Option(names = "--no-workers", description = "Leave running executions to other nodes.")
    private boolean noWorkers;

    @Override
    public int run(Session session) {
        Configuration configuration = session.configuration();
        HttpModule http = new HttpModule()
                .address(requireNonNullElse(address, configuration.get(Options.API_ADDRESS)))
                .metricsAuth(configuration.get(Options.METRICS_AUTH))
                .maxBodyBytes(configuration.get(Options.BODY_SIZE));
        Database database = session.database();
        database.requireOne();
        Logging.sendTo(
                new JsonLog(session.host().out(), session.json(), configuration.get(Options.LOG_LEVEL)),
                configuration.get(Options.LOG_LEVEL));
        Logger log = LoggerFactory.getLogger(ServeCommand.class);

        CompletableFuture<String> stop = new CompletableFuture<>();
        session.host().signals().handle(() -> stop.complete("interrupted"), () -> stop.complete("terminated"));
        log.atInfo()
                .addKeyValue(
                        "database",
                        database.external().map(DatabaseUrl::redacted).orElse("embedded, in " + configuration.home()))
                .log(database.external().isPresent() ? "using an external database" : "using the embedded database");
        database.warning().ifPresent(log::warn);
        try (Engine engine = session.engines()
                .server(builder -> builder.with(http).workers(!noWorkers).pollTriggers(true))) {
            log.atInfo().addKeyValue("reason", stop.join()).log("server stopping");
        }
        log.info("server stopped");
        return SUCCESS;
    }
}
