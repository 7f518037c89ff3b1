package dev.mantle.cli.workflow;

import dev.mantle.application.service.WorkflowService;
import dev.mantle.application.view.WorkflowView;
import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.OptionConverters;
import dev.mantle.cli.command.Subcommand;
import dev.mantle.domain.workflow.WorkflowVersion;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "show",
        description = "Print a stored version of a workflow.",
        footer = "  mantle workflows show release --version 2")
final class ShowCommand implements Subcommand {
    @Parameters(paramLabel = "NAME", description = "The workflow.")
    private String name = "";

    @Option(
            names = "--version",
            paramLabel = "N",
            converter = OptionConverters.Count.class,
            description = "The version (default: the latest).")
    private @Nullable Integer version;

    @Override
    public int run(CommandContext context) {
        WorkflowService workflows = context.online().workflows();
        WorkflowVersion stored = version == null ? workflows.get(name) : workflows.get(name, version);
        if (context.wantsJson()) {
            context.result(WorkflowView.of(stored), List.of());
        } else {
            context.console().printDocument(stored.text());
        }
        return SUCCESS;
    }
}
