package dev.mantle.postgres.embedded;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The engines that are using the server: a file for each, named after its process. */
final class ServerClients {
    private static final Pattern TICKET = Pattern.compile("(\\d{1,18})-.*");

    private ServerClients() {}

    static Path add(ServerFolder home) throws IOException {
        Files.createDirectories(home.users());
        any(home);
        // Not a temporary file, whose random name would cost a command the start of a SecureRandom.
        for (int number = 1; ; number++) {
            Path ticket = home.users().resolve(ProcessHandle.current().pid() + "-" + number);
            if (!Files.exists(ticket)) {
                return Files.createFile(ticket);
            }
        }
    }

    /** Forgets those whose process has gone, and says whether any is left. */
    static boolean any(ServerFolder home) throws IOException {
        boolean any = false;
        try (var tickets = Files.newDirectoryStream(home.users())) {
            for (Path ticket : tickets) {
                Matcher name = TICKET.matcher(ticket.getFileName().toString());
                if (name.matches() && isAlive(Long.parseLong(name.group(1)), ticket)) {
                    any = true;
                } else {
                    Files.deleteIfExists(ticket);
                }
            }
        }
        return any;
    }

    /** A process that began after the ticket was made has merely inherited the id. Start times are rough. */
    private static boolean isAlive(long pid, Path ticket) throws IOException {
        Instant latestStart = Files.getLastModifiedTime(ticket).toInstant().plusSeconds(5);
        return ProcessHandle.of(pid)
                .filter(process ->
                        !process.info().startInstant().orElse(Instant.MIN).isAfter(latestStart))
                .isPresent();
    }
}
