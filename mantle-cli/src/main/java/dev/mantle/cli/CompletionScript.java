package dev.mantle.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import picocli.AutoComplete;

/** Completion for bash and zsh. */
public final class CompletionScript {
    /**
     * With these lines picocli lists files itself, but only for a parameter that is always a path, and changes options
     * and aliases of the user's zsh. Without them, the shell offers files wherever nothing else fits.
     */
    private static final Pattern FILE_LISTING = Pattern.compile("compopt|compgen -f|COMPLETE_ALIASES");

    private static final Pattern CHOICES = Pattern.compile("_option_args=\\(.*\\)");

    private CompletionScript() {}

    /** Writes it to the file that is named, for the build to put in the archive. */
    public static void main(String[] arguments) throws IOException {
        Files.writeString(Path.of(arguments[0]), text());
    }

    static String text() {
        return AutoComplete.bash("mantle", CommandRegistry.parser(new RootCommand()))
                .lines()
                .filter(FILE_LISTING.asPredicate().negate())
                .map(CompletionScript::withChoicesInLowerCase)
                .collect(Collectors.joining("\n", "", "\n"));
    }

    private static String withChoicesInLowerCase(String line) {
        return CHOICES.matcher(line).replaceFirst(choices -> choices.group().toLowerCase(Locale.ROOT));
    }
}
