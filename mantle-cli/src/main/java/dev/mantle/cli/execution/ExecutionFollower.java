package dev.mantle.cli.execution;

import dev.mantle.application.service.ExecutionService;
import dev.mantle.application.view.ExecutionView;
import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.progress.ExecutionResultPrinter;
import dev.mantle.cli.terminal.StyledLine;
import dev.mantle.cli.terminal.TerminalOutput;
import dev.mantle.domain.execution.Execution;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Follows an execution that some other process runs. */
final class ExecutionFollower {
    private static final Duration MIN_POLL_INTERVAL = Duration.ofMillis(250);

    private ExecutionFollower() {}

    static int follow(CommandContext context, Execution first) {
        ExecutionService executions = context.online().executions();
        Execution ended =
                context.wantsJson() ? executions.await(first.id()) : printSteps(context.console(), executions, first);
        List<StyledLine> lines = new ArrayList<>(List.of(StyledLine.EMPTY));
        lines.addAll(ExecutionText.state(ended.summary(), true));
        lines.addAll(ExecutionResultPrinter.section("Outputs:", ended.outputs(), context.json()));
        context.result(ExecutionView.of(ended), lines);
        return ExecutionResultPrinter.exitCode(ended.status());
    }

    private static Execution printSteps(TerminalOutput console, ExecutionService executions, Execution first) {
        console.print(ExecutionText.name(first.summary()));
        console.print(List.of(StyledLine.EMPTY, StyledLine.of("Steps:")));
        Set<String> shown = new HashSet<>();
        Execution execution = first;
        while (true) {
            console.print(ExecutionText.steps(execution.steps().stream()
                    .filter(step -> shown.add(step.path() + " " + step.status() + " " + step.attempts()))
                    .toList()));
            if (execution.status().isFinished()) {
                return execution;
            }
            // Each poll reads the whole journal, so a long one is polled less often.
            execution = executions.await(
                    first.id(), MIN_POLL_INTERVAL.plusMillis(execution.steps().size() / 4));
        }
    }
}
