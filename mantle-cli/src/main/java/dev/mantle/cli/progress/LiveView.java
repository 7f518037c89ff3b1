package dev.mantle.cli.progress;

import dev.mantle.cli.process.DaemonExecutor;
import dev.mantle.cli.terminal.StyledLine;
import dev.mantle.cli.terminal.TerminalFormats;
import dev.mantle.cli.terminal.TerminalOutput;
import dev.mantle.cli.terminal.TextColor;
import dev.mantle.domain.execution.StepExecution;
import dev.mantle.domain.execution.StepStatus;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The last lines of a terminal while an execution runs: its latest steps and the unfinished ones. */
final class LiveView implements AutoCloseable {
    private static final int ROWS = 8;
    private static final long FRAME_MILLIS = 100;
    private static final String SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";

    private final TerminalOutput console;
    private final Clock clock;
    private final Map<String, Row> unfinished = new LinkedHashMap<>();
    private final Deque<Row> latest = new ArrayDeque<>();
    private final CountDownLatch closed = new CountDownLatch(1);
    private String title = "";
    private long done;
    private boolean changed;

    LiveView(TerminalOutput console, Clock clock) {
        this.console = console;
        this.clock = clock;
    }

    synchronized void start(String heading) {
        if (title.isEmpty()) {
            new DaemonExecutor("live-view").execute(this::animate);
        }
        title = heading;
        changed = true;
    }

    /** Draws nothing itself, as it is called on the engine's threads, for every step. */
    synchronized void update(String key, String label, StepExecution step) {
        changed = true;
        if (!step.status().isFinished()) {
            unfinished.put(key, new Row(label, step));
            return;
        }
        unfinished.remove(key);
        done++;
        latest.addLast(new Row(label, step));
        if (latest.size() > ROWS) {
            latest.removeFirst();
        }
    }

    @Override
    public void close() {
        synchronized (closed) {
            closed.countDown();
            console.showLive(List.of());
        }
    }

    private void animate() {
        try {
            for (int frame = 0;
                    !closed.await(FRAME_MILLIS, TimeUnit.MILLISECONDS);
                    frame = (frame + 1) % SPINNER.length()) {
                List<StyledLine> lines = next(SPINNER.charAt(frame));
                synchronized (closed) {
                    if (!lines.isEmpty() && closed.getCount() > 0) {
                        console.showLive(lines);
                    }
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Empty while every step is waiting, so that the approve command can be selected and copied. */
    private synchronized List<StyledLine> next(char spinner) {
        if (!changed && unfinished.values().stream().noneMatch(Row::isRunning)) {
            return List.of();
        }
        changed = false;
        List<StyledLine> lines = new ArrayList<>();
        lines.add(StyledLine.of(TextColor.FAINT, title + ": " + done + " done, " + unfinished.size() + " under way"));
        Instant now = clock.instant();
        Stream.concat(
                        latest.stream().skip(Math.max(0, latest.size() + unfinished.size() - ROWS)),
                        unfinished.values().stream())
                .limit(ROWS)
                .forEach(row -> lines.add(row.line(spinner, now)));
        return lines;
    }

    private record Row(String label, StepExecution step) {
        boolean isRunning() {
            return step.status() == StepStatus.RUNNING;
        }

        StyledLine line(char spinner, Instant now) {
            char mark = switch (step.status()) {
                case RUNNING -> spinner;
                case COMPLETED -> '✓';
                case FAILED, CANCELLED -> '✗';
                case SKIPPED -> '-';
                case PENDING, WAITING -> '…';
            };
            Instant start = step.startedAt();
            Instant end = isRunning() ? now : step.completedAt();
            String detail = start == null || end == null
                    ? step.status().toString()
                    : TerminalFormats.roughly(Duration.between(start, end));
            return StyledLine.of(TextColor.ofStatus(step.status()), "  " + mark + " ")
                    .then(label + " ")
                    .then(TextColor.FAINT, detail + (step.attempts() > 1 ? ", attempt " + step.attempts() : ""));
        }
    }
}
