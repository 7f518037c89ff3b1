package dev.mantle.benchmarks.faults;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * Installs database triggers that record which process claims and writes each execution. The engine does not know of
 * them.
 */
record OwnershipRecorder(DatabaseSetup database) {
    private static final Duration MAX_TIME_WITHOUT_PROGRESS = Duration.ofSeconds(30);
    private static final Duration POLL_INTERVAL = Duration.ofMillis(250);

    void install() throws IOException {
        database.primary().text(RunResources.resource("witness.sql"));
    }

    /** Needs the present schema. */
    void installOnJournal() throws IOException {
        database.primary().text(RunResources.resource("witness-journal.sql"));
    }

    /** Needs the schema of release 1. */
    void installForRelease1() throws IOException {
        database.primary().text(RunResources.resource("witness-release-1.sql"));
    }

    /** Waits until all work has finished, or until it makes no more progress. */
    void awaitEnd(RunDeadline deadline) throws InterruptedException {
        PostgresProcess primary = database.primary();
        primary.text("insert into witness.finish values (now())");
        String left = "";
        Duration moved = deadline.elapsed();
        while (!left.equals("0") && deadline.elapsed().minus(moved).compareTo(MAX_TIME_WITHOUT_PROGRESS) < 0) {
            TimeUnit.MILLISECONDS.sleep(POLL_INTERVAL.toMillis());
            String now = primary.text("table witness.work_left");
            moved = now.equals(left) ? moved : deadline.elapsed();
            left = now;
        }
    }
}
