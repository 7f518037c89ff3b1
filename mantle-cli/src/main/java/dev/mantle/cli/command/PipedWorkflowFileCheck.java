package dev.mantle.cli.command;

import dev.mantle.domain.InvalidInputException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Refuses a pipe as a workflow file. A file is read twice: once before connecting to the database, and once after. */
public final class PipedWorkflowFileCheck {
    private PipedWorkflowFileCheck() {}

    public static void refuse(CommandContext context, Path typed) {
        Path path = context.process().locate(typed);
        if (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path)) {
            throw new InvalidInputException(typed + " is a pipe or a device; save the workflow as a file first");
        }
    }
}
