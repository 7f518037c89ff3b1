package dev.mantle.cli.trigger;

import dev.mantle.application.view.TriggerView;
import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.Subcommand;
import dev.mantle.cli.terminal.StyledLine;
import dev.mantle.domain.trigger.Trigger;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "resume",
        description = "Let paused triggers fire again. Nothing is caught up.",
        footer = "  mantle triggers resume report")
final class UnpauseCommand implements Subcommand {
    @Parameters(paramLabel = "TRIGGER", description = "A trigger's id, or a workflow's name for all of its triggers.")
    private String which = "";

    @Override
    public int run(CommandContext context) {
        List<Trigger> resumed = context.online().triggers().resume(which);
        context.result(
                TriggerView.ofTriggers(resumed),
                resumed.stream()
                        .map(trigger -> StyledLine.of("Resumed trigger " + trigger.id()))
                        .toList());
        return SUCCESS;
    }
}
