package dev.mantle.cli.terminal;

import dev.mantle.domain.value.Durations;
import dev.mantle.domain.workflow.Problem;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Formats times, counts and versions for the terminal. */
public final class TerminalFormats {
    private static final String NONE = "-";

    private TerminalFormats() {}

    public static String time(@Nullable Instant time) {
        return time == null ? NONE : time.truncatedTo(ChronoUnit.SECONDS).toString();
    }

    public static String duration(@Nullable Duration duration) {
        return duration == null ? NONE : Durations.format(duration.isNegative() ? Duration.ZERO : duration);
    }

    /** To a tenth of a second, once it is a second or more. */
    public static String roughly(Duration duration) {
        long millis = duration.toMillis();
        return duration(millis < 1000 ? duration : Duration.ofMillis((millis + 50) / 100 * 100));
    }

    public static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    /** Such as {@code 3 errors in 2 files}. */
    public static String errorsIn(List<Problem> problems) {
        List<String> files =
                problems.stream().filter(Problem::isError).map(Problem::file).toList();
        long distinct = files.stream().distinct().count();
        return count(files.size(), "error") + " in " + (distinct == 1 ? files.get(0) : distinct + " files");
    }

    /** {@code hello (version 2)}, or {@code hello (draft)}. */
    public static String workflow(String name, @Nullable Integer version) {
        return name + (version == null ? " (draft)" : " (version " + version + ")");
    }
}
