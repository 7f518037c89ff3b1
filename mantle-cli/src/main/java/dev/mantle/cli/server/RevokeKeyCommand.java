package dev.mantle.cli.server;

import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.Subcommand;
import dev.mantle.domain.value.Values;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "revoke",
        description = "Revoke a key, with immediate effect.",
        footer = "  mantle keys revoke --name deploy-bot")
final class RevokeKeyCommand implements Subcommand {
    @Option(names = "--name", required = true, paramLabel = "NAME", description = "The key's name.")
    private String name = "";

    @Override
    public int run(CommandContext context) {
        context.online().keys().revoke(name);
        context.result(Values.ordered("name", name, "state", "revoked"), "Revoked key \"" + name + "\"");
        return SUCCESS;
    }
}
