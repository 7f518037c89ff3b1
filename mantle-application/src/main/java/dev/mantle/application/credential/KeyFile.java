package dev.mantle.application.credential;

import static java.util.Objects.requireNonNull;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.MantleException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** A file with one key on each line. It is read for each use, so another process may rotate the key. */
record KeyFile(Path file) implements EncryptionKeyring {
    @Override
    public List<EncryptionKey> keys() {
        try {
            return Files.readString(file)
                    .replace("\uFEFF", "")
                    .lines()
                    .filter(line -> !line.isBlank())
                    .map(EncryptionKey::parse)
                    .toList();
        } catch (NoSuchFileException notMadeYet) {
            return List.of();
        } catch (IOException e) {
            throw failure("read", e);
        } catch (InvalidInputException e) {
            throw new MantleException(
                    source() + " is damaged: each line must be 64 hex digits; restore it from a backup");
        }
    }

    @Override
    public String source() {
        return "the key file " + file;
    }

    @Override
    public boolean isWritable() {
        return true;
    }

    @Override
    public void store(List<EncryptionKey> keys) {
        String text = keys.stream().map(key -> key.hex() + "\n").collect(Collectors.joining());
        try {
            // Only its owner can read a temporary file.
            Path draft = Files.createTempFile(folder(), ".key-", "");
            try {
                Files.writeString(draft, text, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
            if (folder().getFileSystem().supportedFileAttributeViews().contains("posix")) {
                try (FileChannel entries = FileChannel.open(folder())) {
                    entries.force(true);
                }
            }
        } catch (IOException e) {
            throw failure("write", e);
        }
    }

    @Override
    public <T> T withLock(Supplier<T> work) {
        try {
            Path lock = folder().toRealPath().resolve(file.getFileName() + ".lock");
            // A file lock belongs to the whole process, so threads first synchronize on a shared object.
            synchronized (lock.toString().intern()) {
                try (FileChannel channel =
                        FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                    channel.lock();
                    return work.get();
                }
            }
        } catch (IOException e) {
            throw failure("lock", e);
        }
    }

    private Path folder() {
        return requireNonNull(file.toAbsolutePath().getParent());
    }

    private MantleException failure(String verb, IOException cause) {
        return new MantleException(
                "cannot " + verb + " " + source() + " (" + cause.getMessage()
                        + "); check its folder's permissions and free space",
                cause);
    }
}
