package dev.mantle.postgres.embedded;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The engines that are using the server: a file for each, named after its process. */
final class ServerClients {
    private static final Pattern CLIENT_FILE_NAME = Pattern.compile("(\\d{1,18})-.*");

    private ServerClients() {}

    static Path add(ServerFolder folder) throws IOException {
        Files.createDirectories(folder.clientsDirectory());
        anyAlive(folder);
        // Not a temporary file, whose random name would cost a command the start of a SecureRandom.
        for (int number = 1; ; number++) {
            Path clientFile =
                    folder.clientsDirectory().resolve(ProcessHandle.current().pid() + "-" + number);
            if (!Files.exists(clientFile)) {
                return Files.createFile(clientFile);
            }
        }
    }

    /** Deletes the files of dead processes, and returns whether any client is left. */
    static boolean anyAlive(ServerFolder folder) throws IOException {
        boolean any = false;
        try (var clientFiles = Files.newDirectoryStream(folder.clientsDirectory())) {
            for (Path clientFile : clientFiles) {
                Matcher name = CLIENT_FILE_NAME.matcher(clientFile.getFileName().toString());
                if (name.matches() && isAlive(Long.parseLong(name.group(1)), clientFile)) {
                    any = true;
                } else {
                    Files.deleteIfExists(clientFile);
                }
            }
        }
        return any;
    }

    /** A process that started after the file was written only reuses the id. Start times are not exact. */
    private static boolean isAlive(long pid, Path clientFile) throws IOException {
        Instant latestStart = Files.getLastModifiedTime(clientFile).toInstant().plusSeconds(5);
        return ProcessHandle.of(pid)
                .filter(process ->
                        !process.info().startInstant().orElse(Instant.MIN).isAfter(latestStart))
                .isPresent();
    }
}
