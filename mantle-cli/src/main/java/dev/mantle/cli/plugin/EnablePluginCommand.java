package dev.mantle.cli.plugin;

import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.Subcommand;
import dev.mantle.domain.value.Values;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "enable", description = "Let a plugin's actions run again.", footer = "  mantle plugins enable shell")
final class EnablePluginCommand implements Subcommand {
    @Parameters(paramLabel = "NAME", description = "A plugin, or a built-in group.")
    private String name = "";

    @Override
    public int run(CommandContext context) {
        context.online().plugins().enable(name);
        context.result(Values.ordered("name", name, "enabled", true), "Enabled plugin \"" + name + "\"");
        return SUCCESS;
    }
}
