package dev.mantle.cli;

import dev.mantle.domain.value.NameSuggestions;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine;

/** Suggests what was meant by an unknown command, option or argument. */
final class UnmatchedArgumentHints {
    private static final Map<String, String> COMMAND_HINTS = Map.of(
            "mantle list", "'mantle workflows' lists workflows, and 'mantle logs' executions",
            "mantle ls", "'mantle workflows' lists workflows, and 'mantle logs' executions",
            "mantle ps", "'mantle logs' lists executions",
            "mantle executions", "'mantle logs' lists executions",
            "mantle start", "'mantle run' starts a workflow, and 'mantle serve' the server",
            "mantle stop", "'mantle cancel' stops an execution, and 'mantle db stop' the database",
            "mantle db start", "it starts by itself when a command needs it",
            "mantle serve --port", "write --api-address :PORT",
            "mantle workflows list", "'mantle workflows' alone lists them",
            "mantle triggers list", "'mantle triggers' alone lists them");

    private UnmatchedArgumentHints() {}

    static String explain(String argument, CommandLine command) {
        Set<String> commands = command.getSubcommands().keySet();
        boolean option = argument.startsWith("-");
        String word = option ? argument.replaceFirst("(?s)=.*", "") : argument;
        String what = option ? "unknown option" : commands.isEmpty() ? "unexpected argument" : "unknown command";
        return what + " \"" + word + "\"" + hint(word, command);
    }

    private static String hint(String word, CommandLine command) {
        String habit = COMMAND_HINTS.get(command.getCommandSpec().qualifiedName() + " " + word);
        Set<String> options = command.getCommandSpec().optionsMap().keySet();
        // Any short option is one letter away from any other.
        String nearest = word.matches("-.")
                ? ""
                : NameSuggestions.didYouMean(
                        word,
                        word.startsWith("-")
                                ? options
                                : command.getSubcommands().keySet());
        if (habit != null) {
            return "; " + habit;
        } else if (command.getParent() == null && word.matches("(?is).*\\.ya?ml")) {
            return "; to run a file, put 'run' before it";
        } else if (nearest.isEmpty() && options.contains("--input") && word.matches("(?s)-.*|.*=.*")) {
            return "; an input is given as --input NAME=VALUE";
        }
        return nearest;
    }
}
