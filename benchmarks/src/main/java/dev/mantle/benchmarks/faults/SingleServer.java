package dev.mantle.benchmarks.faults;

import java.util.List;
import java.util.function.IntSupplier;

/** One server, which recovers from its log. */
record SingleServer(PostgresProcess primary) implements DatabaseSetup {
    @Override
    public List<IntSupplier> hosts() {
        return List.of(primary::port);
    }

    @Override
    public void crash() {
        primary.kill();
        primary.start();
    }

    @Override
    public String crashes() {
        return "crashes of PostgreSQL";
    }
}
