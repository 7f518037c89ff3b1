package dev.mantle.cli.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** An argument that is a workflow's name or a file. No name has a dot or a slash. */
public record WorkflowArgument(String text) {
    public Optional<Path> file(CommandContext context) {
        if (text.isEmpty() || text.matches("[a-z][a-z0-9-]*")) {
            return Optional.empty();
        }
        Path path = Path.of(text);
        boolean file = text.matches("(?s).*[./\\\\].*")
                || Files.exists(context.process().locate(path));
        return file ? Optional.of(path) : Optional.empty();
    }
}
