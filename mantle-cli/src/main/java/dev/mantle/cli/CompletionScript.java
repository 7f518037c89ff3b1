package dev.mantle.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.AutoComplete;

/** Completion for bash and zsh. */
public final class CompletionScript {
    private CompletionScript() {}

    /** Writes it to the file that is named, for the build to put in the archive. */
    public static void main(String[] arguments) throws IOException {
        Files.writeString(Path.of(arguments[0]), text());
    }

    static String text() {
        return AutoComplete.bash("mantle", Commands.parser(new RootCommand()));
    }
}
