package dev.mantle.cli.workflow;

import dev.mantle.application.view.WorkflowView;
import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.Subcommand;
import dev.mantle.cli.terminal.StyledLine;
import dev.mantle.cli.terminal.TerminalFormats;
import dev.mantle.cli.terminal.TextTable;
import dev.mantle.domain.workflow.WorkflowVersion;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
        description = "List the applied workflows, or show one.",
        footer = {"  mantle workflows", "  mantle workflows show release"},
        subcommands = ShowCommand.class)
public final class WorkflowsCommand implements Subcommand {
    @Override
    public int run(CommandContext context) {
        List<WorkflowVersion> workflows = context.online().workflows().list();
        TextTable table = new TextTable("NAME", "VERSION", "APPLIED");
        workflows.forEach(
                workflow -> table.row(workflow.name(), workflow.version(), TerminalFormats.time(workflow.appliedAt())));
        context.result(
                WorkflowView.ofAll("workflows", workflows),
                workflows.isEmpty()
                        ? List.of(StyledLine.of("No workflows yet; 'mantle apply <file>' stores one."))
                        : table.lines());
        return SUCCESS;
    }
}
