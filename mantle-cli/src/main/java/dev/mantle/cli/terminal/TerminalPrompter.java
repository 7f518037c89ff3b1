package dev.mantle.cli.terminal;

import dev.mantle.cli.process.DaemonExecutor;
import dev.mantle.cli.process.ProcessEnvironment;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Asks on standard error, and reads the answer from standard input. */
public final class TerminalPrompter {
    private final ProcessEnvironment process;
    private final TerminalOutput console;
    private final BufferedReader reader;
    private final CompletableFuture<Optional<String>> abandoned = new CompletableFuture<>();

    public TerminalPrompter(ProcessEnvironment process, TerminalOutput console) {
        this.process = process;
        this.console = console;
        this.reader = new BufferedReader(new InputStreamReader(process.in(), StandardCharsets.UTF_8));
    }

    /** Returns empty at the end of input. */
    public Optional<String> ask(String question) {
        if (abandoned.isDone()) {
            return Optional.empty();
        }
        console.prompt(question);
        // A read of standard input cannot be interrupted, so it gets a thread that may be left behind.
        Optional<String> answer = CompletableFuture.supplyAsync(this::read, new DaemonExecutor("prompt"))
                .applyToEither(abandoned, Function.identity())
                .join();
        if (answer.isEmpty() || !process.terminals().in()) {
            console.note("");
        }
        return answer;
    }

    /** As {@link #ask}, for a secret that is typed on a terminal. */
    public Optional<String> askUnseen(String question) {
        EchoSuppressor off = new EchoSuppressor();
        try (off) {
            return ask(question);
        } finally {
            console.note("");
        }
    }

    /** Ends the open question and any later one, as the end of input would. */
    public void abandon() {
        abandoned.complete(Optional.empty());
    }

    private Optional<String> read() {
        try {
            return Optional.ofNullable(reader.readLine());
        } catch (IOException closed) {
            return Optional.empty();
        }
    }
}
