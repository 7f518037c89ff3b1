package dev.mantle.benchmarks.faults;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.StringReader;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;

/** The calls, webhooks and signals seen from outside the engine. They are kept in memory until the nodes have stopped. */
final class ExternalObservations {
    private final Map<String, StringBuilder> tables = new TreeMap<>();
    private int calls;

    /** Returns the call's number. */
    synchronized int called(Instant arrived, List<String> caller) {
        add("calls", ++calls, arrived, String.join("\t", caller));
        return calls;
    }

    synchronized void answered(int webhook, String workflow, int status, @Nullable String execution) {
        add("answers", webhook, workflow, status, requireNonNullElse(execution, "\\N"));
    }

    synchronized void signalSent(String process, String signal, Instant began, Instant ended) {
        add("strikes", process, signal, began, ended);
    }

    private void add(String table, Object... columns) {
        tables.computeIfAbsent(table, name -> new StringBuilder())
                .append(Arrays.stream(columns).map(Object::toString).collect(Collectors.joining("\t", "", "\n")));
    }

    synchronized void copyTo(Connection connection) throws SQLException, IOException {
        for (Map.Entry<String, StringBuilder> table : tables.entrySet()) {
            connection
                    .unwrap(PGConnection.class)
                    .getCopyAPI()
                    .copyIn(
                            "copy witness." + table.getKey() + " from stdin",
                            new StringReader(table.getValue().toString()));
        }
    }
}
