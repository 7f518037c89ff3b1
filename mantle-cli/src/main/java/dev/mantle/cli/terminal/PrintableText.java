package dev.mantle.cli.terminal;

import java.util.HexFormat;
import java.util.regex.Pattern;

/** Makes other people's text safe to show: nothing in it can move the cursor, or change how later text is shown. */
public final class PrintableText {
    private static final Pattern COLOURS = Pattern.compile("\u001b\\[[0-9;]{0,64}[mK]");

    private PrintableText() {}

    /** Colours are dropped, and any other control character but a tab is spelled out. */
    public static String line(String text) {
        return escape(text.indexOf('\u001b') < 0 ? text : COLOURS.matcher(text).replaceAll(""), "\t");
    }

    /** Keeps line breaks. JSON keeps its meaning, since control characters are written as JSON escapes. */
    static String document(String text) {
        return escape(text, "\t\n");
    }

    private static String escape(String text, String kept) {
        StringBuilder shown = new StringBuilder(text.length());
        for (int at = 0; at < text.length(); ) {
            int c = text.codePointAt(at);
            at += Character.charCount(c);
            if (!isControlCharacter(c) || kept.indexOf(c) >= 0) {
                shown.appendCodePoint(c);
            } else if (c == '\n' || c == '\r') {
                shown.append(c == '\n' ? "\\n" : "\\r");
            } else {
                shown.append("\\u").append(HexFormat.of().toHexDigits((char) c));
            }
        }
        return shown.toString();
    }

    private static boolean isControlCharacter(int c) {
        boolean reordersText = (c >= 0x202a && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
        return Character.isISOControl(c)
                || reordersText
                || (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE);
    }
}
