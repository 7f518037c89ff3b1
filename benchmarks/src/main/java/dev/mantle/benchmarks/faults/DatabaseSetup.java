package dev.mantle.benchmarks.faults;

import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;

/** The database, as it is laid out for a run. */
interface DatabaseSetup {
    /** For the run's own statements, which meet no faults of the network. */
    PostgresProcess primary();

    /** The ports that the nodes' URL leads to. */
    List<IntSupplier> hosts();

    /** What that URL must add. */
    default Map<String, String> options() {
        return Map.of();
    }

    /** Returns when there is a primary again. */
    void crash() throws Exception;

    /** What {@link #crash()} does, in the plural. */
    String crashes();

    enum Kind {
        PLAIN,
        PGBOUNCER,
        STANDBY;

        DatabaseSetup start(RunResources resources, RunDeadline deadline) throws Exception {
            PostgresProcess server =
                    resources.add(new PostgresProcess(resources.folder().resolve("first")));
            server.create();
            return switch (this) {
                case PLAIN -> new SingleServer(server);
                case PGBOUNCER -> resources.add(new PgBouncer(server, deadline));
                case STANDBY ->
                    new StandbyPair(
                            server,
                            resources.add(new PostgresProcess(resources.folder().resolve("second"))),
                            deadline);
            };
        }
    }
}
