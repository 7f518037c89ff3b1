package dev.mantle.cli.command;

/** One command. Picocli fills in its annotated fields; it translates them into a call of a service. */
public interface Subcommand {
    int SUCCESS = 0;
    int FAILURE = 1;
    int WRONG_USAGE = 2;

    /** Gives the exit code. */
    int run(CommandContext context);
}
