package dev.mantle.benchmarks.faults;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** What can go wrong in a run. */
enum Fault {
    KILL(10),
    /** The node thaws when others have adopted its executions and had time to finish them. */
    LONG_FREEZE(1),
    /** The node thaws when an adoption is committed but the adopter has not heard so. Only the epoch stops it then. */
    RACING_FREEZE(1),
    CUT(1),
    LOSE_ANSWERS(2),
    CRASH_DATABASE(0.5);

    private final double forTenKills;

    Fault(double forTenKills) {
        this.forTenKills = forTenKills;
    }

    /**
     * Includes each fault at least once. Runs with PgBouncer or a standby exist to test crashes, so they get more of
     * those.
     */
    static List<Fault> shuffledSchedule(int kills, DatabaseSetup.Kind database, Random random) {
        List<Fault> schedule = new ArrayList<>();
        for (Fault fault : values()) {
            int factor = fault == CRASH_DATABASE && database != DatabaseSetup.Kind.PLAIN ? 4 : 1;
            schedule.addAll(Collections.nCopies((int) Math.ceil(factor * fault.forTenKills * kills / 10), fault));
        }
        Collections.shuffle(schedule, random);
        return schedule;
    }
}
