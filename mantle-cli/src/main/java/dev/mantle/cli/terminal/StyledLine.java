package dev.mantle.cli.terminal;

import java.util.ArrayList;
import java.util.List;

/** One line of output, with and without its colours. Text can enter it only by being made {@link PrintableText}. */
public final class StyledLine {
    public static final StyledLine EMPTY = new StyledLine("", "");

    private final String plain;
    private final String coloured;

    private StyledLine(String plain, String coloured) {
        this.plain = plain;
        this.coloured = coloured;
    }

    public static StyledLine of(String text) {
        return EMPTY.then(text);
    }

    public static StyledLine of(TextColor tone, String text) {
        return EMPTY.then(tone, text);
    }

    /** A line for each of the text's: the first behind the label, and the others aligned with it. */
    public static List<StyledLine> labelled(String label, String text) {
        List<StyledLine> lines = new ArrayList<>();
        text.lines().forEach(line -> lines.add(of((lines.isEmpty() ? label : " ".repeat(label.length())) + line)));
        return lines.isEmpty() ? List.of(of(label)) : lines;
    }

    public StyledLine then(String text) {
        return then(TextColor.PLAIN, text);
    }

    public StyledLine then(TextColor tone, String text) {
        String safe = PrintableText.line(text);
        return new StyledLine(plain + safe, coloured + tone.paint(safe));
    }

    public StyledLine thenStatus(Enum<?> status) {
        return then(TextColor.ofStatus(status), status.toString());
    }

    StyledLine then(StyledLine other) {
        return new StyledLine(plain + other.plain, coloured + other.coloured);
    }

    int width() {
        return plain.codePointCount(0, plain.length());
    }

    String render(boolean colour) {
        return colour ? coloured : plain;
    }
}
