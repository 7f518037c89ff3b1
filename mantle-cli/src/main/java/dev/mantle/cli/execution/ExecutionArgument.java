package dev.mantle.cli.execution;

import dev.mantle.cli.command.CommandContext;
import dev.mantle.domain.execution.ExecutionId;
import picocli.CommandLine.Parameters;

/** The execution that a command is about. */
final class ExecutionArgument {
    @Parameters(index = "0", paramLabel = "ID", description = "The execution's id, or a unique start or end of it.")
    private String text = "";

    ExecutionId resolve(CommandContext context) {
        return context.online().executions().resolve(text);
    }
}
