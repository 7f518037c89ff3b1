package dev.mantle.cli.trigger;

import dev.mantle.application.view.TriggerView;
import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.Subcommand;
import dev.mantle.cli.command.UsageException;
import dev.mantle.cli.terminal.StyledLine;
import dev.mantle.cli.terminal.TerminalFormats;
import dev.mantle.domain.trigger.Delivery;
import dev.mantle.domain.trigger.EventStatus;
import dev.mantle.domain.value.Values;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "backfill",
        description = "Fire the cron slots of a past period that have not fired.",
        footer = "  mantle triggers backfill report --from 2026-03-01 --to 2026-03-07T12:00:00Z")
final class BackfillCommand implements Subcommand {
    @Parameters(paramLabel = "WORKFLOW", description = "A workflow's name, or one trigger's id.")
    private String which = "";

    @Option(
            names = "--from",
            required = true,
            paramLabel = "TIME",
            description = "The start, in RFC 3339, or a day in UTC.")
    private String from = "";

    @Option(
            names = "--to",
            required = true,
            paramLabel = "TIME",
            description = "The end, which is included; a day is taken whole.")
    private String to = "";

    @Override
    public int run(CommandContext context) {
        Instant start = time("--from", from, "T00:00:00Z");
        Instant end = time("--to", to, "T23:59:59Z");
        List<Delivery> deliveries = context.online().triggers().backfill(which, start, end);
        long fired = deliveries.stream()
                .filter(delivery -> delivery.status() == EventStatus.FIRED)
                .count();
        StyledLine sum =
                StyledLine.of("Fired " + fired + " of " + TerminalFormats.count(deliveries.size(), "slot") + ".");
        context.result(
                Values.ordered(
                        "events", deliveries.stream().map(TriggerView::of).toList()),
                Stream.concat(deliveries.stream().map(DeliveryView::line), Stream.of(sum))
                        .toList());
        return DeliveryView.finish(context, deliveries);
    }

    private static Instant time(String option, String text, String timeOfDay) {
        String whole = text.length() == "2026-03-01".length() ? text + timeOfDay : text.replace(' ', 'T');
        try {
            return OffsetDateTime.parse(whole.matches(".*T[\\d:.]+") ? whole + "Z" : whole)
                    .toInstant();
        } catch (DateTimeParseException e) {
            throw new UsageException(
                    option + " must be a day such as 2026-03-01 or a time such as 2026-03-01T09:00:00Z, but is \""
                            + text + "\"");
        }
    }
}
