package dev.mantle.cli.history;

import dev.mantle.application.view.HistoryView;
import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.SinceOption;
import dev.mantle.cli.command.Subcommand;
import dev.mantle.cli.terminal.TerminalFormats;
import dev.mantle.cli.terminal.TextTable;
import dev.mantle.domain.execution.ExecutionStats;
import dev.mantle.domain.execution.ExecutionStatus;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = "Count executions by status, and show how long they take.",
        footer = "  mantle stats --workflow release --since 7d")
public final class StatsCommand implements Subcommand {
    @Option(names = "--workflow", paramLabel = "NAME", description = "Only this workflow.")
    private @Nullable String workflow;

    @Mixin
    private SinceOption since = new SinceOption();

    @Override
    public int run(CommandContext context) {
        ExecutionStats stats = context.online().history().stats(workflow, since.from(context));
        TextTable table = new TextTable()
                .row(
                        "Executions:",
                        stats.counts().values().stream()
                                .mapToLong(Long::longValue)
                                .sum());
        for (ExecutionStatus status : ExecutionStatus.values()) {
            table.row("  " + status + ":", stats.counts().getOrDefault(status, 0L));
        }
        table.row(
                        "Success rate:",
                        stats.successRate()
                                .map(rate -> String.format(Locale.ROOT, "%.1f%%", rate * 100))
                                .orElse("-"))
                .row("Duration:")
                .row("  mean:", TerminalFormats.duration(stats.mean()))
                .row("  median:", TerminalFormats.duration(stats.median()))
                .row("  p95:", TerminalFormats.duration(stats.p95()));
        context.result(HistoryView.of(stats), table.lines());
        return SUCCESS;
    }
}
