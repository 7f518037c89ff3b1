package dev.mantle.cli.secret;

import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.Subcommand;
import dev.mantle.domain.value.Values;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "delete", description = "Delete a stored credential.", footer = "  mantle secrets delete --name openai")
final class DeleteSecretCommand implements Subcommand {
    @Option(names = "--name", required = true, paramLabel = "NAME", description = "The credential.")
    private String name = "";

    @Override
    public int run(CommandContext context) {
        context.online().credentials().delete(name);
        context.result(Values.ordered("name", name, "deleted", true), "Deleted credential \"" + name + "\"");
        return SUCCESS;
    }
}
