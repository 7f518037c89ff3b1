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
        return locked("start", folder -> start(folder, false));
    }

    /** Takes no lock and changes nothing. */
    public Status status() {
        try {
            ServerFolder folder = ServerFolder.at(directory);
            return new Status(
                    folder.data(),
                    folder.log(),
                    Files.isDirectory(folder.data()),
                    Postmaster.find(folder).orElse(null));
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
                && locked("stop", folder -> {
                    boolean wasRunning = new ServerControl(folder).stop();
                    // The log of one that had died shows no stop, and a running engine would start it again.
                    Files.write(folder.stopMarker(), new byte[0]);
                    return wasRunning;
                });
    }

    /** Starts the server unless it is up, and registers the caller as a client. */
    Path registerClient(boolean leaveRunning) {
        return locked("start", folder -> {
            start(folder, !leaveRunning);
            return ServerClients.add(folder);
        });
    }

    /** Stops a server that was started only for its clients, once the last of them has unregistered. */
    void unregisterClient(Path clientFile, boolean leaveRunning) {
        if (Files.exists(clientFile)) {
            locked("stop", folder -> {
                Files.deleteIfExists(clientFile);
                return !leaveRunning
                        && Files.exists(folder.stopWhenUnused())
                        && !ServerClients.anyAlive(folder)
                        && new ServerControl(folder).stop();
            });
        }
    }

    /** Returns the server's URL, and first restarts it if it died. A server that was stopped stays down. */
    DatabaseUrl urlRestartingIfDied() {
        return url().orElseGet(() -> locked("start", this::restartIfDied));
    }

    private DatabaseUrl restartIfDied(ServerFolder folder) throws IOException {
        if (Postmaster.find(folder).isEmpty()) {
            if (!new ServerControl(folder).died()) {
                throw new UnavailableException("the embedded database in " + directory + " was stopped", null);
            }
            if (Files.getFileStore(folder.data()).getUsableSpace() < MIN_FREE_BYTES) {
                throw new UnavailableException(
                        "the embedded database in " + directory + " is down and its disk is full; it starts again once "
                                + (MIN_FREE_BYTES >> 20) + " MiB are free",
                        null);
            }
        } else if (!new ServerControl(folder).awaitReady()) {
            // It was stopping, or gave up its recovery.
            return restartIfDied(folder);
        }
        return start(folder, Files.exists(folder.stopWhenUnused()));
    }

    private static DatabaseUrl start(ServerFolder folder, boolean stopWhenUnused) throws IOException {
        Optional<DatabaseUrl> running = url(folder);
        if (running.isPresent()) {
            return running.get();
        }
        ServerControl control = new ServerControl(folder);
        if (!control.awaitReady() || !Files.exists(folder.password())) {
            control.stop();
            if (stopWhenUnused) {
                Files.writeString(folder.stopWhenUnused(), "");
            } else {
                Files.deleteIfExists(folder.stopWhenUnused());
            }
            control.start();
        }
        return url(folder).orElseThrow(() -> new IOException("it stopped at once; see " + folder.log()));
    }

    private static Optional<DatabaseUrl> url(ServerFolder folder) throws IOException {
        Optional<Postmaster> ready = Postmaster.find(folder).filter(Postmaster::ready);
        if (ready.isEmpty() || !Files.exists(folder.password())) {
            return Optional.empty();
        }
        return Optional.of(new DatabaseUrl(
                List.of(new DatabaseUrl.Server(
                        ServerControl.ADDRESS, ready.get().port())),
                DataDirectory.NAME,
                Files.readString(folder.password()).strip(),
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
     * The server's status.
     *
     * @param exists whether it has ever been initialised
     * @param process null unless it is running
     */
    public record Status(
            Path data, Path log, boolean exists, @Nullable Postmaster process) {}
}
