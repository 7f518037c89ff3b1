package dev.mantle.cli.execution;

import dev.mantle.application.service.ExecutionService;
import dev.mantle.application.view.ExecutionView;
import dev.mantle.cli.command.Session;
import dev.mantle.cli.progress.Ending;
import dev.mantle.cli.terminal.Console;
import dev.mantle.cli.terminal.Line;
import dev.mantle.domain.execution.Execution;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Follows an execution that some other process runs. */
final class Tail {
    private static final Duration SHORTEST_PAUSE = Duration.ofMillis(250);

    private Tail() {}

    static int follow(Session session, Execution first) {
        ExecutionService executions = session.online().executions();
        Execution ended =
                session.wantsJson() ? executions.await(first.id()) : printSteps(session.console(), executions, first);
        List<Line> lines = new ArrayList<>(List.of(Line.EMPTY));
        lines.addAll(ExecutionText.state(ended.summary(), true));
        lines.addAll(Ending.section("Outputs:", ended.outputs(), session.json()));
        session.result(ExecutionView.of(ended), lines);
        return Ending.exitCode(ended.status());
    }

    private static Execution printSteps(Console console, ExecutionService executions, Execution first) {
        console.print(ExecutionText.name(first.summary()));
        console.print(List.of(Line.EMPTY, Line.of("Steps:")));
        Set<String> shown = new HashSet<>();
        Execution execution = first;
        while (true) {
            console.print(ExecutionText.steps(execution.steps().stream()
                    .filter(step -> shown.add(step.path() + " " + step.status() + " " + step.attempts()))
                    .toList()));
            if (execution.status().isFinished()) {
                return execution;
            }
            // Each look reads the whole journal, so a long one is read less often.
            execution = executions.await(
                    first.id(), SHORTEST_PAUSE.plusMillis(execution.steps().size() / 4));
        }
    }
}
