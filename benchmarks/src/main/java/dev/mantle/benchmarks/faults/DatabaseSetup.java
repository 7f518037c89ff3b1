package dev.mantle.benchmarks.faults;

import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;

/** The database of a run: a single server, PgBouncer, or a primary with a standby. */
interface DatabaseSetup {
    /** The primary, for the run's own statements, which bypass the proxy. */
    PostgresProcess primary();

    /** The ports that the nodes' URL leads to. */
    List<IntSupplier> hosts();

    /** The options that the nodes' URL needs. */
    default Map<String, String> options() {
        return Map.of();
    }

    /** Returns when there is a primary again. */
    void crash() throws Exception;

    /** Names what {@link #crash()} does, in the plural, for the summary. */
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
