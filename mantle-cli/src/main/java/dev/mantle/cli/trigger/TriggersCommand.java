package dev.mantle.cli.trigger;

import dev.mantle.application.view.TriggerView;
import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.Subcommand;
import dev.mantle.cli.terminal.StyledLine;
import dev.mantle.cli.terminal.TerminalFormats;
import dev.mantle.cli.terminal.TextColor;
import dev.mantle.cli.terminal.TextTable;
import dev.mantle.domain.trigger.Trigger;
import dev.mantle.domain.trigger.TriggerEvent;
import dev.mantle.domain.trigger.TriggerStatus;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

@Command(
        description =
                "List the triggers with their next run, last event and last error; or pause, resume or replay them.",
        footer = {"  mantle triggers", "  mantle triggers pause report.cron"},
        subcommands = {
            EventsCommand.class,
            PauseCommand.class,
            UnpauseCommand.class,
            ReplayCommand.class,
            BackfillCommand.class
        })
public final class TriggersCommand implements Subcommand {
    @Override
    public int run(CommandContext context) {
        List<TriggerStatus> statuses = context.online().triggers().list();
        TextTable table =
                new TextTable("ID", "WORKFLOW", "TYPE", "ON", "STATE", "NEXT RUN", "LAST EVENT", "LAST ERROR");
        for (TriggerStatus status : statuses) {
            Trigger trigger = status.trigger();
            TriggerEvent last = status.lastEvent();
            table.row(
                    trigger.id(),
                    trigger.workflow(),
                    trigger.type(),
                    Stream.of("schedule", "path", "mailbox", "workflow", "action", "channel", "url_pattern")
                            .flatMap(option -> trigger.text(option).stream())
                            .findFirst()
                            .orElse("-"),
                    trigger.paused() ? StyledLine.of(TextColor.CAUTION, "paused") : "active",
                    TerminalFormats.time(status.nextRun()),
                    last == null ? "-" : TerminalFormats.time(last.receivedAt()) + " " + last.status(),
                    status.lastError() == null
                            ? "-"
                            : StyledLine.of(TextColor.BAD, status.lastError().replace('\n', ' ')));
        }
        context.result(
                TriggerView.ofStatuses(statuses),
                statuses.isEmpty()
                        ? List.of(StyledLine.of("No triggers yet; 'mantle apply' registers those of a workflow."))
                        : table.lines());
        return SUCCESS;
    }
}
