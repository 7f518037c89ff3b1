package dev.mantle.cli.workflow;

import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.Subcommand;
import dev.mantle.domain.value.Values;
import dev.mantle.domain.workflow.Applied;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "Store workflows as new versions: all of them, or none.", footer = "  mantle apply workflows/")
public final class ApplyCommand implements Subcommand {
    @Mixin
    private WorkflowPaths files = new WorkflowPaths();

    @Override
    public int run(CommandContext context) {
        List<Applied> applied = files.checkThenConnect(context).apply(files.paths());
        applied.forEach(one -> files.reportFurther(context, one.warnings()));
        context.result(
                Values.ordered(
                        "workflows", applied.stream().map(AppliedView::of).toList()),
                applied.stream().map(AppliedView::line).toList());
        return SUCCESS;
    }
}
