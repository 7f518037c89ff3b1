package dev.mantle.benchmarks;

import com.zaxxer.hikari.HikariDataSource;
import dev.mantle.application.Mantle;
import dev.mantle.application.MantleBuilder;
import dev.mantle.domain.database.DatabaseUrl;
import dev.mantle.postgres.PostgresModule;
import dev.mantle.postgres.connection.DirectConnections;
import dev.mantle.postgres.embedded.EmbeddedServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Comparator;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** A new embedded PostgreSQL server, with the settings that users get, which is removed afterwards. */
final class BenchmarkDatabase implements AutoCloseable {
    private final Path folder = Files.createTempDirectory("mantle-benchmark");
    private final EmbeddedServer server = new EmbeddedServer(folder);
    private DatabaseUrl url = server.start();

    BenchmarkDatabase() throws IOException {}

    /** Restarts the server to apply a setting. The port may change. */
    void restart() {
        server.stop();
        url = server.start();
    }

    Path folder() {
        return folder;
    }

    DatabaseUrl url() {
        return url;
    }

    MantleBuilder mantle() {
        return Mantle.builder().with(PostgresModule.at(url.revealed())).filesDirectory(folder.resolve("files"));
    }

    HikariDataSource pool(int size) {
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl(
                "jdbc:postgresql://" + url.host() + ":" + url.port() + "/" + url.database() + "?sslmode=disable");
        pool.setUsername(url.user());
        pool.setPassword(url.password());
        pool.setMaximumPoolSize(size);
        return pool;
    }

    Connection connect() throws SQLException {
        return new DirectConnections(url).get();
    }

    /** The first column of the first row, or nothing for a statement without rows. */
    String text(String sql) {
        try (Connection connection = connect();
                Statement statement = connection.createStatement()) {
            connection.setNetworkTimeout(Runnable::run, 0);
            if (!statement.execute(sql)) {
                return "";
            }
            try (ResultSet rows = statement.getResultSet()) {
                return rows.next() ? rows.getString(1) : "";
            }
        } catch (SQLException e) {
            throw new IllegalStateException(sql, e);
        }
    }

    long count(String from) {
        return Long.parseLong(text("select count(*) from " + from));
    }

    /** Waits until the query returns this count. It polls rarely, so as not to disturb the measurement. */
    void await(long wanted, String from) {
        for (long found = count(from); found != wanted; found = count(from)) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(Math.abs(found - wanted) > 2_000 ? 1_000 : 20));
        }
    }

    @Override
    public void close() throws IOException {
        server.stop();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
