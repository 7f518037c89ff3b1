package dev.mantle.cli.command;

import dev.mantle.domain.InvalidInputException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A workflow is checked before the database is reached and read again after, which a pipe would not survive. */
public final class PipeCheck {
    private PipeCheck() {}

    public static void refuse(CommandContext session, Path typed) {
        Path path = session.host().locate(typed);
        if (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path)) {
            throw new InvalidInputException(typed + " is a pipe or a device; save the workflow as a file first");
        }
    }
}
