package dev.mantle.postgres.embedded;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.stream.Stream;

/** The server's folder, which only its owner may enter, and the paths of its files. */
record ServerFolder(Path root) {
    static final boolean WINDOWS = File.separatorChar == '\\';
    private static final String SCRATCH_PREFIX = "unfinished-";

    static ServerFolder at(Path directory) throws IOException {
        return new ServerFolder(Files.exists(directory) ? directory.toRealPath() : directory);
    }

    static ServerFolder create(Path directory) throws IOException {
        if (!Files.isDirectory(directory)) {
            Files.createDirectories(directory);
            setPermissions(directory, "rwx------");
        }
        return at(directory);
    }

    Path binaries() {
        return root.resolve("binaries-" + ServerBinaries.VERSION);
    }

    Path data() {
        return root.resolve("data");
    }

    Path pidFile() {
        return data().resolve("postmaster.pid");
    }

    Path password() {
        return root.resolve("password");
    }

    Path lastPort() {
        return root.resolve("port");
    }

    Path log() {
        return root.resolve("server.log");
    }

    Path clientsDirectory() {
        return root.resolve("users");
    }

    /** Exists from a requested stop until the next start. */
    Path stopMarker() {
        return root.resolve("stopped");
    }

    Path stopWhenUnused() {
        return root.resolve("stop-when-unused");
    }

    /** A private folder in which to build something that is then moved into place whole. */
    Path scratchDirectory() throws IOException {
        return Files.createTempDirectory(root, SCRATCH_PREFIX);
    }

    /** A file that only its owner can read. */
    Path scratchFile() throws IOException {
        return Files.createTempFile(root, SCRATCH_PREFIX, "");
    }

    /** Removes what an interrupted command left half made. */
    void deleteScratchFiles() throws IOException {
        try (var leftovers = Files.newDirectoryStream(root, SCRATCH_PREFIX + "*")) {
            for (Path leftover : leftovers) {
                try (Stream<Path> files = Files.walk(leftover)) {
                    files.sorted(Comparator.reverseOrder())
                            .forEach(file -> file.toFile().delete());
                } catch (UncheckedIOException | NoSuchFileException e) {
                    // The killed command's initdb is still writing there. The next start deletes the folder.
                }
            }
        }
    }

    /** Does the work while no other thread or process does any here. */
    <T> T locked(Work<T> work) throws IOException {
        // A file lock belongs to the whole process, and closing any channel to the file drops it. So threads must take
        // turns first, on an object that every class loader shares.
        synchronized (("mantle:" + root).intern()) {
            try (FileChannel channel =
                    FileChannel.open(root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                channel.lock();
                return work.run(this);
            }
        }
    }

    static void setPermissions(Path path, String permissions) throws IOException {
        if (!WINDOWS) {
            Files.setPosixFilePermissions(path, PosixFilePermissions.fromString(permissions));
        }
    }

    interface Work<T> {
        T run(ServerFolder folder) throws IOException;
    }
}
