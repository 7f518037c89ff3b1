package dev.mantle.cli.simulation;

import dev.mantle.application.simulation.SimulationRequest;
import dev.mantle.application.simulation.WorkflowSimulator;
import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.progress.ExecutionResultPrinter;
import dev.mantle.cli.terminal.TerminalFormats;
import dev.mantle.domain.MantleException;
import dev.mantle.domain.definition.WorkflowDefinition;
import dev.mantle.domain.execution.Execution;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A run whose actions are real, but which is not stored. */
final class UnstoredRun {
    private final CommandContext context;
    private final WorkflowSimulator simulator;
    private final SimulationRequest trial;
    private final CompletableFuture<Boolean> stopped = new CompletableFuture<>();
    private volatile boolean stopping;

    UnstoredRun(CommandContext context, WorkflowSimulator simulator, SimulationRequest trial) {
        this.context = context;
        this.simulator = simulator;
        this.trial = trial;
    }

    int interactively(Set<String> breakpoints) {
        context.announce("Running " + name() + " interactively; nothing is stored...");
        Execution ended = stoppable(() -> simulator.debug(trial, breakpoints, new PromptDebugger(context, true)))
                .orElseThrow(UnstoredRun::aborted);
        return ExecutionResultPrinter.report(context, ended, "Interactive run", "");
    }

    int oneStep(String step, Map<String, Map<String, @Nullable Object>> mocks) {
        Execution ended = stoppable(() -> simulator.runStep(trial, step, mocks, new PromptDebugger(context, false)));
        int code = ExecutionResultPrinter.report(context, ended, "Step " + step + " of " + name(), "");
        if (!context.wantsJson()) {
            ended.step(step)
                    .ifPresent(ran -> context.console()
                            .print(ExecutionResultPrinter.section("Output:", ran.output(), context.json())));
        }
        return code;
    }

    private <T> T stoppable(Supplier<T> work) {
        context.process().signals().handle(this::stop, this::stop);
        try {
            return work.get();
        } catch (MantleException e) {
            throw stopping ? aborted() : e;
        } finally {
            if (stopping) {
                // The process must not end before the commands that it started have.
                stopped.join();
            }
        }
    }

    private void stop() {
        stopping = true;
        try {
            context.prompter().abandon();
            simulator.interrupt();
        } finally {
            stopped.complete(true);
        }
    }

    private String name() {
        WorkflowDefinition definition = trial.definition();
        return TerminalFormats.workflow(definition.workflow().name(), definition.version());
    }

    private static MantleException aborted() {
        return new MantleException("the run was aborted");
    }
}
