package dev.mantle.cli.workflow;

import dev.mantle.application.service.WorkflowService;
import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.OptionConverters;
import dev.mantle.cli.command.Subcommand;
import dev.mantle.cli.wiring.EngineProvider;
import dev.mantle.domain.workflow.Applied;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Apply an older version's content as a new version.",
        footer = "  mantle rollback release --to-version 3")
public final class RollbackCommand implements Subcommand {
    @Parameters(paramLabel = "NAME", description = "The workflow.")
    private String name = "";

    @Option(
            names = "--to-version",
            paramLabel = "N",
            converter = OptionConverters.Count.class,
            description = "The version (default: the one before the latest).")
    private @Nullable Integer version;

    @Override
    public int run(CommandContext context) {
        EngineProvider.loadExpressionsEarly();
        WorkflowService workflows = context.online().workflows();
        Applied applied = version == null ? workflows.rollback(name) : workflows.rollback(name, version);
        context.report(applied.warnings());
        context.result(AppliedView.of(applied), List.of(AppliedView.line(applied)));
        return SUCCESS;
    }
}
