package dev.mantle.cli;

import dev.mantle.cli.process.ProcessEnvironment;

public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        System.exit(new Cli(ProcessEnvironment.ofProcess()).run(arguments));
    }
}
