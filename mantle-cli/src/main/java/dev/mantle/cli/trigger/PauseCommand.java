package dev.mantle.cli.trigger;

import dev.mantle.application.view.TriggerView;
import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.Subcommand;
import dev.mantle.cli.terminal.StyledLine;
import dev.mantle.domain.trigger.Trigger;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "pause", description = "Stop triggers from firing.", footer = "  mantle triggers pause report.cron")
final class PauseCommand implements Subcommand {
    @Parameters(paramLabel = "TRIGGER", description = "A trigger's id, or a workflow's name for all of its triggers.")
    private String which = "";

    @Override
    public int run(CommandContext context) {
        List<Trigger> paused = context.online().triggers().pause(which);
        context.result(
                TriggerView.ofTriggers(paused),
                paused.stream()
                        .map(trigger -> StyledLine.of("Paused trigger " + trigger.id()))
                        .toList());
        return SUCCESS;
    }
}
