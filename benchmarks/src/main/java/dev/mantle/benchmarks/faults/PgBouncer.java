package dev.mantle.benchmarks.faults;

import dev.mantle.domain.database.DatabaseUrl;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;

/** PgBouncer in transaction mode, with fewer connections to the server than the nodes have to it. */
final class PgBouncer implements DatabaseSetup, AutoCloseable {
    private static final String SETTINGS = """
            [databases]
            %s = host=127.0.0.1 port=%d
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = %d
            unix_socket_dir =
            auth_type = scram-sha-256
            auth_file = users
            pool_mode = transaction
            default_pool_size = 8
            server_round_robin = 1
            server_login_retry = 1
            log_connections = 0
            log_disconnections = 0
            """;

    private final PostgresProcess primary;
    private final RunDeadline deadline;
    private final int port = RunResources.freePort();
    private Process process;
    private int crashes;

    PgBouncer(PostgresProcess primary, RunDeadline deadline) throws Exception {
        this.primary = primary;
        this.deadline = deadline;
        process = start();
    }

    private Process start() throws Exception {
        Path folder = primary.home().resolveSibling("pgbouncer");
        DatabaseUrl url = primary.url();
        Files.createDirectories(folder);
        Files.writeString(folder.resolve("users"), "\"%s\" \"%s\"\n".formatted(url.user(), url.password()));
        Files.writeString(folder.resolve("pgbouncer.ini"), SETTINGS.formatted(url.database(), url.port(), port));
        // It refuses to be root, and Debian keeps it off the PATH of others.
        String command =
                "PATH=$PATH:/usr/sbin; [ $(id -u) != 0 ] || set -- -u nobody; exec pgbouncer \"$@\" pgbouncer.ini";
        Path log = folder.resolve("log");
        Process started = new ProcessBuilder("sh", "-c", command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
                .start();
        deadline.await("PgBouncer to listen", () -> !started.isAlive() || listens());
        if (!started.isAlive()) {
            throw new IOException("PgBouncer does not run; is it installed? " + Files.readString(log));
        }
        return started;
    }

    private boolean listens() {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
        } catch (IOException notYet) {
            return false;
        }
    }

    @Override
    public PostgresProcess primary() {
        return primary;
    }

    @Override
    public List<IntSupplier> hosts() {
        return List.of(() -> port);
    }

    @Override
    public Map<String, String> options() {
        return Map.of("prepareThreshold", "0");
    }

    @Override
    public void crash() throws Exception {
        int before = primary.port();
        if (crashes++ % 2 == 0) {
            new SingleServer(primary).crash();
            if (primary.port() == before) {
                return;
            }
        }
        close();
        process = start();
    }

    @Override
    public String crashes() {
        return "crashes, of PostgreSQL and of PgBouncer in turn";
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
