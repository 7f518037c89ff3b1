package dev.mantle.cli.plugin;

import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.Subcommand;
import dev.mantle.cli.terminal.StyledLine;
import dev.mantle.cli.terminal.TextColor;
import dev.mantle.cli.terminal.TextTable;
import dev.mantle.domain.plugin.PluginInfo;
import dev.mantle.domain.value.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

@Command(name = "list", description = "List the plugins, and say why any is broken.", footer = "  mantle plugins list")
final class ListPluginsCommand implements Subcommand {
    @Override
    public int run(CommandContext context) {
        List<PluginInfo> all = context.online().plugins().list();
        TextTable table = new TextTable("NAME", "KIND", "VERSION", "STATE", "ACTIONS");
        List<StyledLine> problems = new ArrayList<>();
        for (PluginInfo plugin : all) {
            table.row(
                    plugin.name(),
                    plugin.kind(),
                    plugin.version().isEmpty() ? "-" : plugin.version(),
                    state(plugin),
                    String.join(", ", plugin.actions()));
            if (plugin.problem() != null) {
                problems.add(StyledLine.EMPTY);
                problems.addAll(StyledLine.labelled(plugin.name() + ": ", plugin.problem()));
            }
        }
        context.result(
                Values.ordered(
                        "plugins", all.stream().map(ListPluginsCommand::view).toList()),
                Stream.concat(table.lines().stream(), problems.stream()).toList());
        return SUCCESS;
    }

    static Map<String, @Nullable Object> view(PluginInfo plugin) {
        return Values.ordered(
                "name",
                plugin.name(),
                "kind",
                plugin.kind().toString(),
                "version",
                plugin.version(),
                "description",
                plugin.description(),
                "enabled",
                plugin.enabled(),
                "actions",
                plugin.actions(),
                "problem",
                plugin.problem());
    }

    private static StyledLine state(PluginInfo plugin) {
        if (!plugin.enabled()) {
            return StyledLine.of(TextColor.CAUTION, "disabled");
        }
        return plugin.problem() == null ? StyledLine.of("enabled") : StyledLine.of(TextColor.BAD, "broken");
    }
}
