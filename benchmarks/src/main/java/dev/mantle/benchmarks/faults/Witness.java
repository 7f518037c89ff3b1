package dev.mantle.benchmarks.faults;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Has the database note who claims and who writes each execution, by triggers that the engine knows nothing of. */
record Witness(Database database) {
    private static final Duration LONGEST_STANDSTILL = Duration.ofSeconds(30);
    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(250);

    void install() throws IOException {
        database.primary().text(Stage.resource("witness.sql"));
    }

    /** Waits until nothing is left to do, or until what is left no longer moves. */
    void awaitEnd(Deadline deadline) throws InterruptedException {
        Postgres primary = database.primary();
        primary.text("insert into witness.finish values (now())");
        String left = "";
        Duration moved = deadline.elapsed();
        while (!left.equals("0") && deadline.elapsed().minus(moved).compareTo(LONGEST_STANDSTILL) < 0) {
            TimeUnit.MILLISECONDS.sleep(BETWEEN_LOOKS.toMillis());
            String now = primary.text("table witness.work_left");
            moved = now.equals(left) ? moved : deadline.elapsed();
            left = now;
        }
    }
}
