package dev.mantle.cli.execution;

import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.Subcommand;
import dev.mantle.cli.progress.ProgressReporter;
import dev.mantle.cli.wiring.EngineProvider;
import dev.mantle.domain.execution.Cancellation;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.value.Values;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "Cancel an execution, wherever it runs.", footer = "  mantle cancel 3f9c1a")
public final class CancelCommand implements Subcommand {
    @Mixin
    private ExecutionArgument argument = new ExecutionArgument();

    @Override
    public int run(CommandContext context) {
        EngineProvider.loadExpressionsEarly();
        ExecutionId id = argument.resolve(context);
        Cancellation cancellation;
        try (ProgressReporter hooks =
                new ProgressReporter(context.console(), context.online().clock())) {
            context.online().observe(hooks);
            cancellation = context.online().executions().cancel(id);
        }
        ExecutionStatus status = cancellation.execution().status();
        context.result(
                Values.ordered("execution_id", id.toString(), "status", status.toString()),
                cancellation.accepted() ? "Cancelled execution " + id : "Execution " + id + " is already " + status);
        if (!status.isFinished()) {
            context.console()
                    .note("Its steps or hooks have not stopped yet; 'mantle resume " + id
                            + "' runs it to its end, and another cancel stops a hook that is under way.");
        }
        return SUCCESS;
    }
}
