package dev.mantle.cli.progress;

import dev.mantle.application.interpreter.ExecutionObserver;
import dev.mantle.cli.terminal.StyledLine;
import dev.mantle.cli.terminal.TerminalOutput;
import dev.mantle.cli.terminal.TextColor;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.execution.StepExecution;
import dev.mantle.domain.journal.StepPath;
import dev.mantle.domain.value.Text;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Reports an execution's progress on standard error: what it waits for, what its steps print and, on a terminal, its
 * steps.
 */
public final class ProgressReporter implements ExecutionObserver, AutoCloseable {
    private static final String APPROVAL = "approval";
    private static final String ATTEMPT = "attempt";
    private static final int MAX_ERROR_LENGTH = 300;

    private final TerminalOutput console;
    private final @Nullable LiveView live;
    private final Map<String, String> waits = new ConcurrentHashMap<>();
    private volatile boolean active;

    public ProgressReporter(TerminalOutput console, Clock clock) {
        this.console = console;
        this.live = console.canShowLive() ? new LiveView(console, clock) : null;
    }

    /** A step's display name, also for a step of a sub-workflow. */
    public static String label(ExecutionSummary execution, String path) {
        return execution.parent() == null ? path : execution.workflow() + " > " + path;
    }

    public static List<StyledLine> printed(ExecutionSummary execution, StepPath step, String line) {
        return List.of(StyledLine.of(TextColor.FAINT, "[" + label(execution, step.value()) + "] ")
                .then(line));
    }

    public static boolean awaitsApproval(StepExecution step) {
        return step.waitingFor() != null && step.waitingFor().startsWith(APPROVAL);
    }

    public void begin(ExecutionSummary execution) {
        if (live != null) {
            live.start("Execution " + execution.id());
        }
    }

    /** Whether this process has run anything of it. */
    public boolean hasSeenSteps() {
        return active;
    }

    @Override
    public void stepChanged(ExecutionSummary execution, StepExecution step) {
        active = true;
        show(execution, step);
    }

    /** Shows a step as it stands, whoever ran it. */
    public void show(ExecutionSummary execution, StepExecution step) {
        String key = execution.id() + step.path();
        String wait = step.waitingFor();
        if (live != null) {
            live.update(key, label(execution, step.path()), step);
        }
        if (wait == null) {
            waits.remove(key);
        } else if (!wait.equals(waits.put(key, wait))) {
            console.note(describeWait(execution, step, wait));
        }
    }

    @Override
    public void stepPrinted(ExecutionSummary execution, StepPath step, String line) {
        active = true;
        console.note(printed(execution, step, line));
    }

    @Override
    public void close() {
        if (live != null) {
            live.close();
        }
    }

    private static List<StyledLine> describeWait(ExecutionSummary execution, StepExecution step, String wait) {
        List<StyledLine> lines = new ArrayList<>();
        lines.add(StyledLine.of(TextColor.CAUTION, "Step " + label(execution, step.path()) + " is waiting for ")
                .then(wait));
        if (wait.startsWith(ATTEMPT) && !step.failedAttempts().isEmpty()) {
            String error =
                    step.failedAttempts().get(step.failedAttempts().size() - 1).error();
            lines.addAll(StyledLine.labelled("  after: ", Text.abridge(error, MAX_ERROR_LENGTH)));
        } else if (awaitsApproval(step)) {
            String path = step.path().matches("[a-z0-9/_:-]+") ? step.path() : "'" + step.path() + "'";
            lines.add(StyledLine.of("  mantle approve " + execution.id() + " " + path));
            lines.add(StyledLine.of("  mantle reject " + execution.id() + " " + path));
        }
        return lines;
    }
}
