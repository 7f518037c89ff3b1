package dev.mantle.cli.workflow;

import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.Subcommand;
import dev.mantle.cli.command.WorkflowArgument;
import dev.mantle.cli.wiring.EngineProvider;
import dev.mantle.domain.value.Values;
import dev.mantle.domain.workflow.GraphFormat;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Draw a workflow's steps as Mermaid or Graphviz.",
        footer = "  mantle graph release.yaml --format dot | dot -Tsvg > release.svg")
public final class GraphCommand implements Subcommand {
    @Parameters(paramLabel = "WORKFLOW", description = "A file, or the name of an applied workflow.")
    private WorkflowArgument target = new WorkflowArgument("");

    @Option(names = "--format", paramLabel = "NOTATION", description = "mermaid (default) or dot.")
    private GraphFormat format = GraphFormat.MERMAID;

    @Override
    public int run(CommandContext context) {
        EngineProvider.loadExpressionsEarly();
        String graph = target.file(context)
                .map(file -> context.reference().workflows().graph(file, format))
                .orElseGet(() -> context.online().workflows().graph(target.text(), format));
        if (context.wantsJson()) {
            context.result(Values.ordered("format", format.name().toLowerCase(Locale.ROOT), "graph", graph), List.of());
        } else {
            context.console().printDocument(graph.stripTrailing() + "\n");
        }
        return SUCCESS;
    }
}
