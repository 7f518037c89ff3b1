package dev.mantle.cli.terminal;

import java.io.IOException;

/** Switches off the echo of the terminal on standard input until it is closed. Without {@code stty} it stays on. */
final class EchoSuppressor implements AutoCloseable {
    private final Thread atExit = new Thread(() -> stty("echo"));

    EchoSuppressor() {
        Runtime.getRuntime().addShutdownHook(atExit);
        stty("-echo");
    }

    @Override
    public void close() {
        stty("echo");
        Runtime.getRuntime().removeShutdownHook(atExit);
    }

    private static void stty(String setting) {
        try {
            new ProcessBuilder("stty", setting)
                    .redirectInput(ProcessBuilder.Redirect.INHERIT)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start()
                    .onExit()
                    .join();
        } catch (IOException noStty) {
            // The question can still be asked.
        }
    }
}
