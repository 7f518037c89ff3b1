package dev.mantle.postgres.embedded;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Starts and stops the server's process. The caller holds the folder's lock. */
final class ServerControl {
    static final String ADDRESS = "127.0.0.1";

    private static final Duration PAUSE = Duration.ofMillis(100);
    private static final Duration LONGEST_RECOVERY = Duration.ofMinutes(5);
    private static final int ATTEMPTS = 30;

    /** Another process took the port first, or a killed server's last backends have yet to notice. */
    private static final Pattern PASSING = Pattern.compile("could not create any TCP/IP sockets|shared memory block");

    /** What the server logs when anyone asks it to stop: Mantle, pg_ctl, or a system that is shutting down. */
    private static final Pattern STOP_REQUEST = Pattern.compile("received \\w+ shutdown request");

    private static final int LOG_TAIL_BYTES = 64 << 10;

    /** initdb and pg_ctl hand their paths to a shell, in double quotes and unescaped. */
    private static final Pattern SPECIAL = Pattern.compile(ServerFolder.WINDOWS ? "[%\"]" : "[$`\"\\\\\\n\\r]");

    private final ServerFolder home;

    ServerControl(ServerFolder home) {
        this.home = home;
    }

    /** The server must be down. */
    void start() throws IOException {
        Matcher special = SPECIAL.matcher(home.root().toString());
        if (special.find()) {
            throw new IOException("PostgreSQL cannot run from a path that holds the character " + special.group()
                    + "; choose another directory");
        }
        home.sweep();
        ServerOsUser account = ServerOsUser.choose(home);
        ServerFolder.restrict(home.root(), "rwx------");
        ServerBinaries.install(home);
        start(new ServerPrograms(home, account));
    }

    void start(ServerPrograms programs) throws IOException {
        // PostgreSQL would take any process that has inherited the id in this file for a running server.
        Files.deleteIfExists(home.pidFile());
        Files.deleteIfExists(home.stopMarker());
        new DataDirectory(home, programs).prepare();
        if (Files.exists(home.log())) {
            Files.move(home.log(), home.root().resolve("server.previous.log"), StandardCopyOption.REPLACE_EXISTING);
        }
        for (int attempt = 1; ; attempt++) {
            int port = freePort();
            Files.writeString(home.lastPort(), String.valueOf(port));
            Files.writeString(home.log(), "");
            try {
                programs.run(
                        "pg_ctl",
                        "",
                        "start",
                        "--wait",
                        "--timeout",
                        String.valueOf(LONGEST_RECOVERY.toSeconds()),
                        "--pgdata",
                        home.data().toString(),
                        "--log",
                        home.log().toString(),
                        "-o",
                        "-h " + ADDRESS + " -p " + port);
                return;
            } catch (IOException e) {
                String logged = ServerPrograms.lastWords(home.log());
                if (attempt == ATTEMPTS || !PASSING.matcher(logged).find()) {
                    throw logged.isEmpty() ? e : new IOException(logged + " (from " + home.log() + ")", e);
                }
                pause();
            }
        }
    }

    /** Waits for a server that is starting or stopping, and says whether it ended up ready. */
    boolean awaitReady() throws IOException {
        for (long pauses = 0; pauses < LONGEST_RECOVERY.dividedBy(PAUSE); pauses++) {
            Optional<Postmaster> postmaster = Postmaster.find(home);
            if (postmaster.isEmpty() || postmaster.get().ready()) {
                return postmaster.isPresent();
            }
            pause();
        }
        throw new IOException("it has been starting or stopping for too long; see " + home.log());
    }

    /**
     * Whether a server that is down died, and was not asked to stop. A killed server leaves its pid file. One that gave up,
     * as after a panic on a full disk, removes it just as a stopped one does.
     */
    boolean died() throws IOException {
        if (Files.exists(home.stopMarker()) || !Files.exists(home.data().resolve("PG_VERSION"))) {
            return false;
        }
        return Files.exists(home.pidFile()) || !STOP_REQUEST.matcher(logTail()).find();
    }

    private String logTail() throws IOException {
        try (InputStream log = Files.newInputStream(home.log())) {
            log.skipNBytes(Math.max(0, Files.size(home.log()) - LOG_TAIL_BYTES));
            return new String(log.readAllBytes(), StandardCharsets.ISO_8859_1);
        } catch (NoSuchFileException e) {
            return "";
        }
    }

    boolean stop() throws IOException {
        if (Postmaster.find(home).isEmpty()) {
            return false;
        }
        ServerBinaries.install(home);
        ServerOsUser account = ServerOsUser.ofRunningServer(home);
        new ServerPrograms(home, account)
                .run(
                        "pg_ctl",
                        "",
                        "stop",
                        "--wait",
                        "--mode",
                        "fast",
                        "--pgdata",
                        home.data().toString());
        return true;
    }

    /** The last one if it is still free, so that a URL that somebody has saved goes on working. */
    private int freePort() throws IOException {
        try {
            return bind(Integer.parseInt(Files.readString(home.lastPort()).strip()));
        } catch (IOException | IllegalArgumentException e) {
            return bind(0);
        }
    }

    private static int bind(int port) throws IOException {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getAllByName(ADDRESS)[0])) {
            return socket.getLocalPort();
        }
    }

    private static void pause() throws InterruptedIOException {
        try {
            Thread.sleep(PAUSE.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while waiting for it");
        }
    }
}
