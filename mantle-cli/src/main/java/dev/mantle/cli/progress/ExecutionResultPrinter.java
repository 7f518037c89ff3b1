package dev.mantle.cli.progress;

import static java.util.Objects.requireNonNullElse;

import dev.mantle.application.view.ExecutionView;
import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.Subcommand;
import dev.mantle.cli.terminal.StyledLine;
import dev.mantle.cli.terminal.TerminalFormats;
import dev.mantle.cli.terminal.TextColor;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.execution.StepExecution;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What is printed when an execution has ended. */
public final class ExecutionResultPrinter {
    private static final int MAX_STEPS = 50;

    private ExecutionResultPrinter() {}

    /**
     * Prints the result and gives the exit code.
     *
     * @param title what to call the execution
     * @param remedy what to add to the error if it failed
     */
    public static int report(CommandContext context, Execution execution, String title, String remedy) {
        List<StyledLine> lines =
                new ArrayList<>(List.of(StyledLine.of(title + ": ").thenStatus(execution.status())));
        boolean fold = execution.steps().size() > MAX_STEPS;
        int folded = 0;
        for (StepExecution step : execution.steps()) {
            if (fold && step.path().contains("[") && step.error() == null) {
                folded++;
            } else {
                lines.add(StyledLine.of("  " + step.path() + ": ").thenStatus(step.status()));
                lines.addAll(errorOf(step));
            }
        }
        if (folded > 0) {
            lines.add(StyledLine.of(TextColor.FAINT, "  and " + TerminalFormats.count(folded, "step") + " in loops"));
        }
        lines.addAll(section("Outputs:", execution.outputs(), context.json()));
        context.result(ExecutionView.of(execution), lines);
        if (execution.status() == ExecutionStatus.FAILED) {
            context.console()
                    .error(Text.abridge(requireNonNullElse(execution.error(), "the execution failed"), 1000) + remedy);
        }
        return exitCode(execution.status());
    }

    public static int exitCode(ExecutionStatus status) {
        return status == ExecutionStatus.COMPLETED ? Subcommand.SUCCESS : Subcommand.FAILURE;
    }

    public static List<StyledLine> errorOf(StepExecution step) {
        String error = step.error();
        return error == null ? List.of() : StyledLine.labelled("    error: ", error);
    }

    /** The values under a heading, or nothing if there are none. */
    public static List<StyledLine> section(String heading, Map<String, @Nullable Object> values, Json json) {
        List<StyledLine> lines = new ArrayList<>();
        if (!values.isEmpty()) {
            lines.addAll(List.of(StyledLine.EMPTY, StyledLine.of(heading)));
            lines.addAll(entries("  ", values, json));
        }
        return lines;
    }

    /** A line for each value, and more for text of several lines. */
    public static List<StyledLine> entries(String indent, Map<String, @Nullable Object> values, Json json) {
        List<StyledLine> lines = new ArrayList<>();
        values.forEach((name, value) -> lines.addAll(StyledLine.labelled(
                indent + name + ": ", value instanceof String text && !text.isEmpty() ? text : json.write(value))));
        return lines;
    }
}
