package dev.mantle.application.format.yaml;

/** A place in a file. Lines and columns count from 1, and are 0 for the file as a whole. */
public record SourcePosition(String file, int line, int column) {
    public static SourcePosition of(String file) {
        return new SourcePosition(file, 0, 0);
    }

    /** The position of the character that follows this text. */
    static SourcePosition after(String file, String text) {
        int lineStart = text.lastIndexOf('\n') + 1;
        int line = (int) text.chars().filter(c -> c == '\n').count() + 1;
        return new SourcePosition(file, line, text.codePointCount(lineStart, text.length()) + 1);
    }
}
