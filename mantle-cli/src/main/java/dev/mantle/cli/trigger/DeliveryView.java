package dev.mantle.cli.trigger;

import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.Subcommand;
import dev.mantle.cli.terminal.StyledLine;
import dev.mantle.cli.terminal.TextColor;
import dev.mantle.domain.trigger.Delivery;
import dev.mantle.domain.trigger.EventStatus;
import java.util.List;

/** Prints the outcome of replayed and backfilled events. */
final class DeliveryView {
    private DeliveryView() {}

    static StyledLine line(Delivery delivery) {
        String execution = delivery.execution() == null ? "" : ": execution " + delivery.execution();
        return delivery.error() == null
                ? StyledLine.of(delivery.status() + execution)
                : StyledLine.of(TextColor.BAD, delivery.status() + ": " + delivery.error());
    }

    static int finish(CommandContext context, List<Delivery> deliveries) {
        if (deliveries.stream().anyMatch(delivery -> delivery.status() == EventStatus.FIRED)) {
            context.console().note("A server runs what was fired; without one, 'mantle resume <execution>' does.");
        }
        return deliveries.stream().allMatch(delivery -> delivery.error() == null)
                ? Subcommand.SUCCESS
                : Subcommand.FAILURE;
    }
}
