package dev.mantle.cli.command;

import picocli.CommandLine.Option;

/** The option that bounds a listing. */
public final class LimitOption {
    @Option(
            names = "--limit",
            paramLabel = "N",
            converter = OptionConverters.Count.class,
            description = "The maximum number to list (default: ${DEFAULT-VALUE}).")
    private int max;

    public LimitOption(int byDefault) {
        max = byDefault;
    }

    public int max() {
        return max;
    }
}
