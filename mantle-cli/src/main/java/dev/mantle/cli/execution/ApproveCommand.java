package dev.mantle.cli.execution;

import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.Subcommand;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        description = "Approve a step that waits for approval.",
        footer = "  mantle approve 3f9c1a --comment 'Staging looks fine'")
public final class ApproveCommand implements Subcommand {
    @Mixin
    private ApprovalDecisionCommand decision = new ApprovalDecisionCommand();

    @Override
    public int run(CommandContext context) {
        return decision.make(context, true);
    }
}
