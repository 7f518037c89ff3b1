package dev.mantle.cli.plugin;

import dev.mantle.application.service.PluginService;
import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.JsonArgument;
import dev.mantle.cli.command.NameValuePair;
import dev.mantle.cli.command.Subcommand;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "config",
        description = "Print a plugin's config, after making any changes.",
        footer = "  mantle plugins config acme region=eu")
final class ConfigurePluginCommand implements Subcommand {
    @Parameters(index = "0", paramLabel = "NAME", description = "The plugin.")
    private String name = "";

    @Parameters(index = "1..*", paramLabel = "KEY=VALUE", description = "A text to set.")
    private List<NameValuePair> pairs = new ArrayList<>();

    @Option(names = "--unset", paramLabel = "KEY", description = "A key to remove. Repeat it for more.")
    private List<String> unset = new ArrayList<>();

    @Option(names = "--json", paramLabel = "OBJECT", description = "The whole config, for values that are not text.")
    private @Nullable String whole;

    @Override
    public int run(CommandContext context) {
        PluginService plugins = context.online().plugins();
        Map<String, @Nullable Object> config = new LinkedHashMap<>(
                whole == null ? plugins.config(name) : JsonArgument.object("--json", whole, context.json()));
        if (whole != null || !pairs.isEmpty() || !unset.isEmpty()) {
            config.putAll(NameValuePair.toMap(pairs));
            unset.forEach(config::remove);
            plugins.configure(name, config);
        }
        context.console().printJson(context.json().writePretty(config));
        return SUCCESS;
    }
}
