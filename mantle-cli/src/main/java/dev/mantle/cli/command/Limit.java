package dev.mantle.cli.command;

import picocli.CommandLine.Option;

/** The option that bounds a listing. */
public final class Limit {
    @Option(
            names = "--limit",
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "The most to list (default: ${DEFAULT-VALUE}).")
    private int most;

    public Limit(int byDefault) {
        most = byDefault;
    }

    public int most() {
        return most;
    }
}
