package dev.mantle.benchmarks.faults;

import java.util.List;
import java.util.function.IntSupplier;

/** One server, which recovers from its log. */
record LoneServer(Postgres primary) implements Database {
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
