package dev.mantle.cli.database;

import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.Subcommand;
import dev.mantle.cli.wiring.ConfiguredDatabase;
import dev.mantle.domain.UnavailableException;
import dev.mantle.domain.database.DatabaseUrl;
import dev.mantle.domain.value.Values;
import dev.mantle.postgres.connection.DirectConnections;
import dev.mantle.postgres.migration.Migrations;
import picocli.CommandLine.Command;

@Command(
        description = "Connect to the database and migrate it. On a terminal, help when it cannot be reached.",
        footer = "  mantle init --database-url postgres://mantle@localhost/mantle")
public final class InitCommand implements Subcommand {
    @Override
    public int run(CommandContext session) {
        Migrations migrations = new Migrations(new DirectConnections(connect(session)));
        int version = migrations.status().size();
        session.announce("Running migrations...");
        int applied = migrations.migrate();
        session.result(Values.ordered("applied", applied, "version", version), "Migrations complete.");
        return SUCCESS;
    }

    private static DatabaseUrl connect(CommandContext session) {
        ConfiguredDatabase database = session.database();
        database.warning().ifPresent(session.console()::warn);
        DatabaseUrl url = database.reach();
        if (database.external().isEmpty() || !session.host().terminals().in()) {
            return url;
        }
        try {
            new Migrations(new DirectConnections(url)).status();
            return url;
        } catch (UnavailableException e) {
            DatabaseUrl found = new ConnectionRecoveryDialog(session, url, e).run();
            if (!found.equals(url)) {
                ConfiguredDatabase.warningAbout(found).ifPresent(session.console()::warn);
            }
            return found;
        }
    }
}
