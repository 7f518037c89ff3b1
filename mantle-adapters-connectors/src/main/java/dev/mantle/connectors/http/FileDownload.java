package dev.mantle.connectors.http;

import static java.nio.file.attribute.PosixFilePermission.OWNER_READ;
import static java.nio.file.attribute.PosixFilePermission.OWNER_WRITE;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.common.io.ByteStreams;
import dev.mantle.connectors.web.WebResponse;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.value.Text;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Streams a reply's body to a file, which is replaced only once the whole has arrived. */
final class FileDownload {
    /** How many times the output limit a compressed reply may grow to, so that a small one cannot fill the disk. */
    private static final int MAX_EXPANSION = 100;

    private FileDownload() {}

    /** Returns the number of bytes written. */
    static long save(WebResponse response, Path file, long outputLimit) throws IOException {
        long limit = response.isCompressed()
                ? Math.min(outputLimit, Long.MAX_VALUE / MAX_EXPANSION) * MAX_EXPANSION
                : Long.MAX_VALUE;
        try {
            if (!Files.exists(file)) {
                return replace(response, file, limit);
            }
            // A device or a pipe must be written to, not replaced.
            return Files.isRegularFile(file)
                    ? replace(response, file.toRealPath(), limit)
                    : write(response, file, limit);
        } catch (FileSystemException e) {
            throw ActionException.permanent("cannot write output_file " + file + ": "
                    + requireNonNullElse(e.getReason(), "check that its folder can be written to"));
        }
    }

    private static long replace(WebResponse response, Path file, long limit) throws IOException {
        Path folder = requireNonNull(file.getParent());
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        Path partial = folder.resolve(".download-" + UUID.randomUUID());
        try {
            Set<PosixFilePermission> kept = permissionsOf(file);
            if (kept != null) {
                Files.createFile(partial, PosixFilePermissions.asFileAttribute(Set.of(OWNER_READ, OWNER_WRITE)));
            }
            long size = write(response, partial, limit);
            if (kept != null) {
                Files.setPosixFilePermissions(partial, kept);
            }
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
            return size;
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    private static @Nullable Set<PosixFilePermission> permissionsOf(Path file) throws IOException {
        try {
            return Files.getPosixFilePermissions(file);
        } catch (NoSuchFileException | UnsupportedOperationException none) {
            return null;
        }
    }

    private static long write(WebResponse response, Path file, long limit) throws IOException {
        try (OutputStream out = Files.newOutputStream(file)) {
            long size = ByteStreams.limit(response.body(), limit).transferTo(out);
            if (response.body().read() >= 0) {
                throw ActionException.permanent("the compressed reply grows past the limit of " + Text.bytes(limit)
                        + "; ask the server for it uncompressed");
            }
            return size;
        }
    }
}
