package dev.mantle.benchmarks.faults;

import static java.util.Objects.requireNonNull;

import dev.mantle.domain.database.DatabaseUrl;
import dev.mantle.postgres.connection.DirectConnections;
import dev.mantle.postgres.embedded.EmbeddedServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A PostgreSQL server from the bundled binaries. */
final class PostgresProcess implements AutoCloseable {
    private final Path folder;
    private final EmbeddedServer server;
    private volatile @Nullable DatabaseUrl url;

    PostgresProcess(Path folder) {
        this.folder = folder;
        server = new EmbeddedServer(folder);
    }

    /** Makes it with the settings that users get, and with times of commit, which the checker needs. */
    void create() throws IOException {
        start();
        server.stop();
        append("postgresql.conf", "track_commit_timestamp = on\nwal_keep_size = 1GB");
        append("pg_hba.conf", "host replication all 127.0.0.1/32 scram-sha-256");
        start();
    }

    void start() {
        url = server.start();
    }

    /** SIGKILL for all of its processes. */
    void kill() {
        ProcessHandle postmaster = ProcessHandle.of(
                        requireNonNull(server.status().process()).pid())
                .orElseThrow();
        List<ProcessHandle> others = postmaster.descendants().toList();
        postmaster.destroyForcibly();
        others.forEach(ProcessHandle::destroyForcibly);
        while (server.status().process() != null) {
            Thread.onSpinWait();
        }
    }

    Path home() {
        return folder.resolve("postgres");
    }

    Path data() {
        return home().resolve("data");
    }

    void append(String file, String lines) throws IOException {
        Files.writeString(data().resolve(file), lines + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }

    DatabaseUrl url() {
        return requireNonNull(url);
    }

    int port() {
        return url().port();
    }

    Connection connect() throws SQLException {
        return new DirectConnections(url()).get();
    }

    String text(String sql) {
        try (Connection connection = connect()) {
            return text(connection, sql);
        } catch (SQLException e) {
            throw new IllegalStateException(sql, e);
        }
    }

    /** The first column of the first row, or nothing for a statement without rows. */
    static String text(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            if (!statement.execute(sql)) {
                return "";
            }
            try (ResultSet rows = statement.getResultSet()) {
                return rows.next() ? rows.getString(1) : "";
            }
        }
    }

    @Override
    public void close() {
        server.stop();
    }
}
