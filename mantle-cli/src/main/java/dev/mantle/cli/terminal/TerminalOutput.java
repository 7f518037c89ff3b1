package dev.mantle.cli.terminal;

import dev.mantle.cli.process.ProcessEnvironment;
import dev.mantle.domain.value.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Standard output, for results, and standard error, for the rest; both in UTF-8. On a terminal the last lines may be a
 * live view, which stays below whatever is written.
 */
public final class TerminalOutput {
    private static final String NO_WRAP = "\u001b[?7l";
    private static final String WRAP = "\u001b[?7h";

    private final ProcessEnvironment process;
    private final boolean capable;
    private final boolean colour;
    private List<StyledLine> live = List.of();
    private boolean resultsLost;

    public TerminalOutput(ProcessEnvironment process) {
        this.process = process;
        this.capable = !process.variable("TERM").orElse("").equals("dumb");
        this.colour = capable && process.variable("NO_COLOR").isEmpty();
    }

    public void print(String text) {
        print(List.of(StyledLine.of(text)));
    }

    public void print(List<StyledLine> lines) {
        toOut(render(lines, coloursResults()));
    }

    /** Prints text that may be saved as a file, and so is changed only on its way to a terminal. */
    public void printDocument(String text) {
        boolean terminal = process.terminals().out();
        toOut(terminal ? PrintableText.document(text.endsWith("\n") ? text : text + "\n") : text);
    }

    public void printJson(String json) {
        toOut(PrintableText.document(json.stripTrailing()) + "\n");
    }

    /** Prints a value of any size. */
    public void printJson(Map<String, @Nullable Object> value, Json json) {
        json.writeInParts(value, true, part -> toOut(PrintableText.document(part)));
        toOut("\n");
    }

    /** Prints Mantle's own text as it is. */
    public void printHelp(String text) {
        toOut(text);
    }

    public void note(String text) {
        note(List.of(StyledLine.of(text)));
    }

    public synchronized void note(List<StyledLine> lines) {
        write(process.err(), erasure() + render(lines, coloursNotes()) + drawing());
    }

    public void warn(String text) {
        note(List.of(StyledLine.of(TextColor.CAUTION, "Warning: ").then(PasswordRedactor.hide(text))));
    }

    public void error(String text) {
        String oneLine = text.lines().map(String::strip).collect(Collectors.joining(" "));
        note(List.of(StyledLine.of(TextColor.BAD, "Error: ").then(PasswordRedactor.hide(oneLine))));
    }

    public boolean coloursResults() {
        return colour && process.terminals().out();
    }

    public boolean canShowLive() {
        return capable && process.terminals().err();
    }

    /** Replaces the live view. */
    public synchronized void showLive(List<StyledLine> lines) {
        String erasure = erasure();
        live = lines;
        write(process.err(), erasure + drawing());
    }

    /** Whether standard output refused something, as on a full disk. */
    public synchronized boolean lostResults() {
        return resultsLost;
    }

    synchronized void prompt(String question) {
        write(process.err(), StyledLine.of(question).render(false));
    }

    private synchronized void toOut(String text) {
        write(process.err(), erasure());
        resultsLost |= !write(process.out(), text);
        write(process.err(), drawing());
    }

    private boolean coloursNotes() {
        return colour && process.terminals().err();
    }

    private String erasure() {
        return live.isEmpty() ? "" : "\r\u001b[" + live.size() + "A\u001b[J";
    }

    /** Without wrapping each line takes one row, however narrow the terminal is. */
    private String drawing() {
        return live.isEmpty() ? "" : NO_WRAP + render(live, coloursNotes()) + WRAP;
    }

    private static String render(List<StyledLine> lines, boolean colour) {
        StringBuilder text = new StringBuilder();
        lines.forEach(line -> text.append(line.render(colour)).append('\n'));
        return text.toString();
    }

    /** Never throws: a closed pipe must not stop an execution. */
    private static boolean write(OutputStream stream, String text) {
        try {
            stream.write(text.getBytes(StandardCharsets.UTF_8));
            stream.flush();
            return true;
        } catch (IOException e) {
            return String.valueOf(e.getMessage()).contains("Broken pipe");
        }
    }
}
