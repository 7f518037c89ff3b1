package dev.mantle.http.console.svg;

import dev.mantle.application.view.ExecutionQueries;
import dev.mantle.domain.execution.ExecutionStatus;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Executions over time, as stacked bars. Lengths are SVG's percentages.
 *
 * @param top the count at the upper edge
 */
public record ExecutionChart(ChartPeriod period, Instant since, long top, List<Bar> bars) {
    /** From the bottom up. Failures stand on the axis, where they are easiest to compare. */
    public static final List<ExecutionStatus> STACK = List.of(
            ExecutionStatus.FAILED,
            ExecutionStatus.COMPLETED,
            ExecutionStatus.CANCELLED,
            ExecutionStatus.WAITING,
            ExecutionStatus.RUNNING,
            ExecutionStatus.PENDING);

    public static ExecutionChart of(ChartPeriod period, Instant since, List<ExecutionQueries.SlotCount> tallies) {
        Map<Integer, List<ExecutionQueries.SlotCount>> slots = tallies.stream()
                .sorted(Comparator.comparing(tally -> STACK.indexOf(tally.status())))
                .collect(Collectors.groupingBy(ExecutionQueries.SlotCount::slot));
        long top = roundUp(slots.values().stream()
                .mapToLong(slot -> slot.stream()
                        .mapToLong(ExecutionQueries.SlotCount::count)
                        .sum())
                .max()
                .orElse(0));
        double pitch = 100.0 / period.slots();
        List<Bar> bars = new ArrayList<>();
        for (int slot = 0; slot < period.slots(); slot++) {
            List<Piece> pieces = new ArrayList<>();
            double y = 100;
            for (ExecutionQueries.SlotCount tally : slots.getOrDefault(slot, List.of())) {
                double height = 100.0 * tally.count() / top;
                y -= height;
                pieces.add(new Piece(tally.status(), tally.count(), TimeScale.format(y), TimeScale.format(height)));
            }
            bars.add(new Bar(
                    period.label(since.plus(period.slot().multipliedBy(slot))),
                    TimeScale.format(pitch * (slot + 0.14)),
                    TimeScale.format(pitch * 0.72),
                    pieces));
        }
        return new ExecutionChart(period, since, top, bars);
    }

    /** Rounds up to an axis maximum whose half is a round number too. */
    private static long roundUp(long count) {
        long step = 2;
        while (step * 10 < count) {
            step *= 10;
        }
        return Math.max(1, (count + step - 1) / step) * step;
    }

    public record Bar(String label, String x, String width, List<Piece> pieces) {}

    public record Piece(ExecutionStatus status, long count, String y, String height) {}
}
