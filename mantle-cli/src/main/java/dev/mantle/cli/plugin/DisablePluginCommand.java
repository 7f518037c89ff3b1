package dev.mantle.cli.plugin;

import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.Subcommand;
import dev.mantle.domain.value.Values;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "disable",
        description = "Make a plugin's actions fail, on every node.",
        footer = "  mantle plugins disable shell")
final class DisablePluginCommand implements Subcommand {
    @Parameters(paramLabel = "NAME", description = "A plugin, or a built-in group.")
    private String name = "";

    @Override
    public int run(CommandContext context) {
        context.online().plugins().disable(name);
        context.result(Values.ordered("name", name, "enabled", false), "Disabled plugin \"" + name + "\"");
        return SUCCESS;
    }
}
