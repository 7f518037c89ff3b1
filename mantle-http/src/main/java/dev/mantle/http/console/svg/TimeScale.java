package dev.mantle.http.console.svg;

import static java.util.Objects.requireNonNullElse;

import dev.mantle.domain.execution.ExecutionSummary;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/** Places times along a timeline, in SVG's percentages. */
public record TimeScale(Instant start, Instant end) {
    private static final double MIN_WIDTH = 0.6;

    /** Up to now, while the execution goes on. */
    public static TimeScale of(ExecutionSummary execution, Instant now) {
        return new TimeScale(
                requireNonNullElse(execution.startedAt(), execution.createdAt()),
                requireNonNullElse(execution.completedAt(), now));
    }

    public Duration quarters(int count) {
        return Duration.between(start, end).multipliedBy(count).dividedBy(4);
    }

    public String x(Instant time) {
        return format(Math.min(percent(time), 100 - MIN_WIDTH));
    }

    public String width(Instant from, @Nullable Instant to) {
        return format(Math.max(MIN_WIDTH, percent(requireNonNullElse(to, end)) - percent(from)));
    }

    private double percent(Instant time) {
        double share =
                ChronoUnit.MICROS.between(start, time) / (double) Math.max(1, ChronoUnit.MICROS.between(start, end));
        return 100 * Math.max(0, Math.min(1, share));
    }

    static String format(double percent) {
        return Math.round(percent * 100) / 100.0 + "%";
    }
}
