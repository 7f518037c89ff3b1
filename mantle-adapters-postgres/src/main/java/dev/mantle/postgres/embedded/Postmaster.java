package dev.mantle.postgres.embedded;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * The server's main process.
 *
 * @param ready whether it accepts connections, rather than starting, recovering or stopping
 */
public record Postmaster(long pid, int port, boolean ready) {
    private static final int PORT_LINE = 3;
    private static final int STATUS_LINE = 7;

    /** The pid file outlives a kill or a reboot, so it counts only if its process is this very server. */
    static Optional<Postmaster> find(ServerFolder folder) throws IOException {
        List<String> lines;
        try {
            lines = Files.readAllLines(folder.pidFile(), StandardCharsets.ISO_8859_1);
        } catch (NoSuchFileException e) {
            return Optional.empty();
        }
        if (lines.size() <= PORT_LINE
                || !lines.get(0).matches("\\d{1,18}")
                || !lines.get(PORT_LINE).matches("\\d{1,5}")) {
            return Optional.empty();
        }
        boolean ready = lines.size() > STATUS_LINE && lines.get(STATUS_LINE).startsWith("ready");
        return Optional.of(new Postmaster(Long.parseLong(lines.get(0)), Integer.parseInt(lines.get(PORT_LINE)), ready))
                .filter(postmaster -> isServerOf(postmaster.pid(), folder));
    }

    private static boolean isServerOf(long pid, ServerFolder folder) {
        Optional<String> command =
                ProcessHandle.of(pid).flatMap(process -> process.info().command());
        if (command.isEmpty() || !command.get().contains("postgres")) {
            return false;
        }
        try {
            return Files.isSameFile(Path.of("/proc/" + pid + "/cwd"), folder.data());
        } catch (IOException e) {
            // Only Linux shows the working directory, and not to everyone.
            return command.get().startsWith(folder.root() + File.separator);
        }
    }
}
