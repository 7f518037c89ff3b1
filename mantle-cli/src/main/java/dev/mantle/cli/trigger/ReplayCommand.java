package dev.mantle.cli.trigger;

import dev.mantle.application.view.TriggerView;
import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.Subcommand;
import dev.mantle.domain.trigger.Delivery;
import dev.mantle.domain.trigger.TriggerEvent;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "replay",
        description = "Fire a recorded event again, on the workflow's latest version.",
        footer = "  mantle triggers replay 0199c0de-7a11-7c3e-9b1f-3f6d2a4c8e10")
final class ReplayCommand implements Subcommand {
    @Parameters(paramLabel = "EVENT", description = "An id from 'mantle triggers history'.")
    private String event = "";

    @Override
    public int run(CommandContext context) {
        Delivery delivery = context.online().triggers().replay(TriggerEvent.parseId(event));
        context.result(TriggerView.of(delivery), List.of(DeliveryView.line(delivery)));
        return DeliveryView.finish(context, List.of(delivery));
    }
}
