package dev.mantle.postgres.embedded;

import dev.mantle.domain.MantleException;
import dev.mantle.domain.UnavailableException;
import dev.mantle.domain.database.DatabaseUrl;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The server whose files are in the folder {@code postgres} of a directory. Any number of processes may share it. */
public final class EmbeddedServer {
    /** Room for two WAL segments. With less, recovery would only fail again, and replace the log that shows the cause. */
    private static final long MIN_FREE_BYTES = 32 << 20;

    private final Path directory;

    public EmbeddedServer(Path directory) {
        this.directory = directory.toAbsolutePath().resolve("postgres");
    }

    /** Starts the server unless it is up, making it first if need be. It stays up after this process. */
    public DatabaseUrl start() {
        return locked("start", home -> start(home, false));
    }

    /** Takes no lock and changes nothing. */
    public Status status() {
        try {
            ServerFolder home = ServerFolder.at(directory);
            return new Status(
                    home.data(),
                    home.log(),
                    Files.isDirectory(home.data()),
                    Postmaster.find(home).orElse(null));
        } catch (IOException e) {
            throw failure("inspect", e);
        }
    }

    /** Where the server listens, if it is up. */
    public Optional<DatabaseUrl> url() {
        try {
            return url(ServerFolder.at(directory));
        } catch (IOException e) {
            throw failure("inspect", e);
        }
    }

    /** Shuts the server down cleanly, whoever is using it, and says whether it was up. */
    public boolean stop() {
        return Files.isDirectory(directory)
                && locked("stop", home -> {
                    boolean wasRunning = new ServerControl(home).stop();
                    // The log of one that had died shows no stop, and a running engine would start it again.
                    Files.write(home.stopMarker(), new byte[0]);
                    return wasRunning;
                });
    }

    /** Starts the server unless it is up, and counts the caller among its users. */
    Path join(boolean leaveRunning) {
        return locked("start", home -> {
            start(home, !leaveRunning);
            return ServerClients.add(home);
        });
    }

    /** Stops a server that was started only for its users, once the last of them has left. */
    void leave(Path ticket, boolean leaveRunning) {
        if (Files.exists(ticket)) {
            locked("stop", home -> {
                Files.deleteIfExists(ticket);
                return !leaveRunning
                        && Files.exists(home.stopWhenUnused())
                        && !ServerClients.any(home)
                        && new ServerControl(home).stop();
            });
        }
    }

    /** Where the server listens, after starting it again if it died. One that was told to stop stays down. */
    DatabaseUrl revive() {
        return url().orElseGet(() -> locked("start", this::restartIfDied));
    }

    private DatabaseUrl restartIfDied(ServerFolder home) throws IOException {
        if (Postmaster.find(home).isEmpty()) {
            if (!new ServerControl(home).died()) {
                throw new UnavailableException("the embedded database in " + directory + " was stopped", null);
            }
            if (Files.getFileStore(home.data()).getUsableSpace() < MIN_FREE_BYTES) {
                throw new UnavailableException(
                        "the embedded database in " + directory + " is down and its disk is full; it starts again once "
                                + (MIN_FREE_BYTES >> 20) + " MiB are free",
                        null);
            }
        } else if (!new ServerControl(home).awaitReady()) {
            // It was stopping, or gave up its recovery.
            return restartIfDied(home);
        }
        return start(home, Files.exists(home.stopWhenUnused()));
    }

    private static DatabaseUrl start(ServerFolder home, boolean stopWhenUnused) throws IOException {
        Optional<DatabaseUrl> running = url(home);
        if (running.isPresent()) {
            return running.get();
        }
        ServerControl control = new ServerControl(home);
        if (!control.awaitReady() || !Files.exists(home.password())) {
            control.stop();
            if (stopWhenUnused) {
                Files.writeString(home.stopWhenUnused(), "");
            } else {
                Files.deleteIfExists(home.stopWhenUnused());
            }
            control.start();
        }
        return url(home).orElseThrow(() -> new IOException("it stopped at once; see " + home.log()));
    }

    private static Optional<DatabaseUrl> url(ServerFolder home) throws IOException {
        Optional<Postmaster> ready = Postmaster.find(home).filter(Postmaster::ready);
        if (ready.isEmpty() || !Files.exists(home.password())) {
            return Optional.empty();
        }
        return Optional.of(new DatabaseUrl(
                List.of(new DatabaseUrl.Server(
                        ServerControl.ADDRESS, ready.get().port())),
                DataDirectory.NAME,
                Files.readString(home.password()).strip(),
                DataDirectory.NAME,
                Map.of("sslmode", "disable")));
    }

    private <T> T locked(String doing, ServerFolder.Work<T> work) {
        try {
            return ServerFolder.create(directory).locked(work);
        } catch (IOException e) {
            throw failure(doing, e);
        }
    }

    private MantleException failure(String doing, IOException cause) {
        String reason = cause instanceof AccessDeniedException
                ? "no permission to use " + cause.getMessage()
                : cause instanceof FileAlreadyExistsException
                        ? cause.getMessage() + " is not a directory"
                        : cause.getMessage();
        return new MantleException("cannot " + doing + " the embedded database in " + directory + ": " + reason, cause);
    }

    /**
     * How the server stands.
     *
     * @param exists whether it has ever been made
     * @param process null unless it is running
     */
    public record Status(
            Path data, Path log, boolean exists, @Nullable Postmaster process) {}
}
