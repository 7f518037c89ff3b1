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
    private static final Duration MAX_RECOVERY_TIME = Duration.ofMinutes(5);
    private static final int MAX_START_ATTEMPTS = 30;

    /** Another process took the port first, or the backends of a killed server have not exited yet. */
    private static final Pattern TRANSIENT_START_ERROR =
            Pattern.compile("could not create any TCP/IP sockets|shared memory block");

    /** What the server logs when anyone asks it to stop: Mantle, pg_ctl, or a system that is shutting down. */
    private static final Pattern STOP_REQUEST = Pattern.compile("received \\w+ shutdown request");

    private static final int LOG_TAIL_BYTES = 64 << 10;

    /** initdb and pg_ctl hand their paths to a shell, in double quotes and unescaped. */
    private static final Pattern SHELL_SPECIAL_CHARACTER =
            Pattern.compile(ServerFolder.WINDOWS ? "[%\"]" : "[$`\"\\\\\\n\\r]");

    private final ServerFolder folder;

    ServerControl(ServerFolder folder) {
        this.folder = folder;
    }

    /** The server must be down. */
    void start() throws IOException {
        Matcher special = SHELL_SPECIAL_CHARACTER.matcher(folder.root().toString());
        if (special.find()) {
            throw new IOException("PostgreSQL cannot run from a path that holds the character " + special.group()
                    + "; choose another directory");
        }
        folder.deleteScratchFiles();
        ServerOsUser osUser = ServerOsUser.choose(folder);
        ServerFolder.setPermissions(folder.root(), "rwx------");
        ServerBinaries.install(folder);
        start(new ServerPrograms(folder, osUser));
    }

    void start(ServerPrograms programs) throws IOException {
        // PostgreSQL would take any process that has inherited the id in this file for a running server.
        Files.deleteIfExists(folder.pidFile());
        Files.deleteIfExists(folder.stopMarker());
        new DataDirectory(folder, programs).prepare();
        if (Files.exists(folder.log())) {
            Files.move(folder.log(), folder.root().resolve("server.previous.log"), StandardCopyOption.REPLACE_EXISTING);
        }
        for (int attempt = 1; ; attempt++) {
            int port = freePort();
            Files.writeString(folder.lastPort(), String.valueOf(port));
            Files.writeString(folder.log(), "");
            try {
                programs.run(
                        "pg_ctl",
                        "",
                        "start",
                        "--wait",
                        "--timeout",
                        String.valueOf(MAX_RECOVERY_TIME.toSeconds()),
                        "--pgdata",
                        folder.data().toString(),
                        "--log",
                        folder.log().toString(),
                        "-o",
                        "-h " + ADDRESS + " -p " + port);
                return;
            } catch (IOException e) {
                String logged = ServerPrograms.lastLines(folder.log());
                if (attempt == MAX_START_ATTEMPTS
                        || !TRANSIENT_START_ERROR.matcher(logged).find()) {
                    throw logged.isEmpty() ? e : new IOException(logged + " (from " + folder.log() + ")", e);
                }
                pause();
            }
        }
    }

    /** Waits for a server that is starting or stopping, and says whether it ended up ready. */
    boolean awaitReady() throws IOException {
        for (long pauses = 0; pauses < MAX_RECOVERY_TIME.dividedBy(PAUSE); pauses++) {
            Optional<Postmaster> postmaster = Postmaster.find(folder);
            if (postmaster.isEmpty() || postmaster.get().ready()) {
                return postmaster.isPresent();
            }
            pause();
        }
        throw new IOException("it has been starting or stopping for too long; see " + folder.log());
    }

    /**
     * Whether a server that is down died, and was not asked to stop. A killed server leaves its pid file. One that gave up,
     * as after a panic on a full disk, removes it just as a stopped one does.
     */
    boolean died() throws IOException {
        if (Files.exists(folder.stopMarker()) || !Files.exists(folder.data().resolve("PG_VERSION"))) {
            return false;
        }
        return Files.exists(folder.pidFile())
                || !STOP_REQUEST.matcher(logTail()).find();
    }

    private String logTail() throws IOException {
        try (InputStream log = Files.newInputStream(folder.log())) {
            log.skipNBytes(Math.max(0, Files.size(folder.log()) - LOG_TAIL_BYTES));
            return new String(log.readAllBytes(), StandardCharsets.ISO_8859_1);
        } catch (NoSuchFileException e) {
            return "";
        }
    }

    boolean stop() throws IOException {
        if (Postmaster.find(folder).isEmpty()) {
            return false;
        }
        ServerBinaries.install(folder);
        ServerOsUser osUser = ServerOsUser.ofRunningServer(folder);
        new ServerPrograms(folder, osUser)
                .run(
                        "pg_ctl",
                        "",
                        "stop",
                        "--wait",
                        "--mode",
                        "fast",
                        "--pgdata",
                        folder.data().toString());
        return true;
    }

    /** Prefers the last port, so that a saved URL keeps working. */
    private int freePort() throws IOException {
        try {
            return bind(Integer.parseInt(Files.readString(folder.lastPort()).strip()));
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
