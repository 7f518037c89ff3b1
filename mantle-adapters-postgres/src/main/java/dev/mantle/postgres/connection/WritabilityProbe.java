package dev.mantle.postgres.connection;

import dev.mantle.domain.UnavailableException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.atomic.AtomicInteger;

/** Finds out whether the database takes writes, without writing a row. */
public final class WritabilityProbe {
    /**
     * Makes the server write a temporary file of over a megabyte. A row would not do: on a full disk it may still fit into
     * a page that exists.
     */
    private static final String USE_DISK =
            "set local work_mem = '64kB'; select count(*) from generate_series(1, 100000)";

    private static final String TEMP_FILE_LIMIT_EXCEEDED = "53400";

    private final AtomicInteger diskFullFailures = new AtomicInteger();

    /** Hears of every failed transaction, so that the disk is tested only after it has been full. */
    public void noteFailure(UnavailableException failure) {
        if (failure.getCause() instanceof SQLException cause && SqlFailures.DISK_FULL.equals(cause.getSQLState())) {
            diskFullFailures.incrementAndGet();
        }
    }

    /** Throws {@link UnavailableException} if the database is read-only, or its disk is still full */
    public void require(ConnectionSource connections) {
        connections.transact(connection -> {
            try (Statement statement = connection.createStatement();
                    ResultSet readOnly = statement.executeQuery("show transaction_read_only")) {
                if (readOnly.next() && readOnly.getString(1).equals("on")) {
                    // With this state the connection is dropped, as after a write, so that the pool finds the new
                    // primary.
                    throw new SQLException("it is read-only", SqlFailures.READ_ONLY);
                }
                return true;
            }
        });
        int failures = diskFullFailures.get();
        if (failures > 0) {
            useDisk(connections);
            diskFullFailures.compareAndSet(failures, 0);
        }
    }

    private static void useDisk(ConnectionSource connections) {
        try {
            connections.transact(connection -> {
                try (Statement statement = connection.createStatement()) {
                    return statement.execute(USE_DISK);
                }
            });
        } catch (UnavailableException e) {
            if (!(e.getCause() instanceof SQLException cause && TEMP_FILE_LIMIT_EXCEEDED.equals(cause.getSQLState()))) {
                throw e;
            }
        }
    }
}
