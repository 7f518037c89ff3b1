package dev.mantle.cli.simulation;

import dev.mantle.application.simulation.StepDebugger;
import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.NameValuePair;
import dev.mantle.cli.progress.ExecutionResultPrinter;
import dev.mantle.cli.progress.ProgressReporter;
import dev.mantle.cli.terminal.StyledLine;
import dev.mantle.cli.terminal.TerminalOutput;
import dev.mantle.cli.terminal.TextColor;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.execution.StepExecution;
import dev.mantle.domain.journal.StepPath;
import dev.mantle.domain.value.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Asks the person at the keyboard what to do with each step. The end of input aborts. */
final class PromptDebugger implements StepDebugger {
    private static final int MAX_OUTPUT_LENGTH = 2_000;

    private final CommandContext context;
    private final TerminalOutput console;
    private final boolean showsResults;

    PromptDebugger(CommandContext context, boolean showsResults) {
        this.context = context;
        this.console = context.console();
        this.showsResults = showsResults;
    }

    @Override
    public Choice pause(Pause pause) {
        List<StyledLine> lines = new ArrayList<>(List.of(
                StyledLine.EMPTY,
                StyledLine.of(TextColor.BUSY, "Next: " + pause.path())
                        .then(" (" + pause.action() + (pause.attempt() > 1 ? ", attempt " + pause.attempt() : "")
                                + ")")));
        lines.addAll(ExecutionResultPrinter.entries("  ", pause.params(), context.json()));
        Optional.ofNullable(pause.problem())
                .ifPresent(problem -> lines.add(StyledLine.of(TextColor.BAD, "  would fail: " + problem)));
        console.note(lines);
        String question =
                "[R]un, [s]kip, " + (pause.previous() == null ? "" : "retry [p]revious, ") + "[e]dit params, [a]bort? ";
        while (true) {
            Choice choice = switch (word(question).orElse("abort")) {
                case "", "r", "run" -> Order.RUN;
                case "s", "skip" -> Order.SKIP;
                case "p", "previous", "retry" -> pause.previous() == null ? null : Order.RETRY_PREVIOUS;
                case "e", "edit" -> edit(pause);
                case "a", "abort", "q", "quit" -> Order.ABORT;
                default -> null;
            };
            if (choice != null) {
                return choice;
            }
        }
    }

    @Override
    public boolean approves(String path, String message) {
        console.note("Step " + path + " asks for approval" + (message.isEmpty() ? "" : ": " + message));
        return word("Approve? [y/N] ")
                .filter(answer -> answer.equals("y") || answer.equals("yes"))
                .isPresent();
    }

    @Override
    public void stepChanged(ExecutionSummary execution, StepExecution step) {
        String label = ProgressReporter.label(execution, step.path());
        if (step.waitingFor() != null) {
            console.note("Step " + label + " is waiting for " + step.waitingFor());
        } else if (showsResults && step.status().isFinished()) {
            List<StyledLine> lines =
                    new ArrayList<>(List.of(StyledLine.of(label + ": ").thenStatus(step.status())));
            lines.addAll(ExecutionResultPrinter.errorOf(step));
            if (!step.output().isEmpty()) {
                lines.add(StyledLine.of(
                        "    output: " + Text.abridge(context.json().write(step.output()), MAX_OUTPUT_LENGTH)));
            }
            console.note(lines);
        }
    }

    @Override
    public void stepPrinted(ExecutionSummary execution, StepPath step, String line) {
        console.note(ProgressReporter.printed(execution, step, line));
    }

    private Optional<String> word(String question) {
        return context.prompter().ask(question).map(answer -> answer.strip().toLowerCase(Locale.ROOT));
    }

    private Choice edit(Pause pause) {
        console.note("Type NAME=VALUE for each param to set, as text or JSON, and an empty line when you are done.");
        Map<String, @Nullable Object> edited = new LinkedHashMap<>();
        while (true) {
            Optional<String> line = context.prompter().ask("param: ");
            if (line.isEmpty() || line.get().isBlank()) {
                return line.isEmpty() ? Order.ABORT : new Edit(edited);
            }
            try {
                NameValuePair pair = NameValuePair.parse(line.get());
                String name = pair.name().strip();
                edited.put(name, pause.params().get(name) instanceof String ? pair.value() : jsonOrText(pair.value()));
            } catch (InvalidInputException e) {
                console.note(e.getMessage());
            }
        }
    }

    private @Nullable Object jsonOrText(String text) {
        try {
            return context.json().read(text);
        } catch (InvalidInputException notJson) {
            return text;
        }
    }
}
