package dev.mantle.application.format.yaml;

import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.scanner.Scanner;
import org.yaml.snakeyaml.scanner.ScannerImpl;
import org.yaml.snakeyaml.tokens.ScalarToken;
import org.yaml.snakeyaml.tokens.Token;

/**
 * Makes SnakeYAML's scanner, which follows YAML 1.1, read YAML 1.2. The scanner finds the structure with {@code peek}
 * and copies content with {@code prefix}. So this reader substitutes some characters in {@code peek} only, which
 * changes how they are scanned but not the values. SnakeYAML's own reader also takes quadratic time over a long word.
 */
final class Yaml12StreamReader extends StreamReader {
    private static final int ORDINARY = 0xFFFD;
    private static final int KNOWN_ESCAPE = '_';
    private static final char KNOWN_ESCAPE_VALUE = '\u00a0';
    private static final Pattern LIST_DASHES = Pattern.compile(" *+(?:- ++)*+");
    private static final Pattern ESCAPE = Pattern.compile("\\\\(/)|(\\\\.)");

    private final Set<String> anchors = new HashSet<>();
    private final int[] real;
    private final int[] seen;
    private int index;
    private int line;
    private int column;

    /** Takes text whose lines end in line feeds. */
    Yaml12StreamReader(String text) {
        super("");
        // YAML 1.2 ends a last line of white space with a line feed, even in a block scalar.
        String lastLine = text.substring(text.lastIndexOf('\n') + 1);
        real = (!lastLine.isEmpty() && lastLine.chars().allMatch(c -> c == ' ' || c == '\t') ? text + "\n" : text)
                .codePoints()
                .toArray();
        seen = real.clone();
        boolean lineHasContent = false;
        boolean lineHasWord = false;
        for (int i = 0; i < real.length; i++) {
            int c = real[i];
            if (!isPrintable(c)) {
                throw new ReaderException("", i, c, "not printable");
            } else if (c == 0x85 || c == 0x2028 || c == 0x2029 || (c == '?' && lineHasWord)) {
                seen[i] = ORDINARY;
            } else if (c == '\t' && lineHasContent && real[i - 1] != '\\') {
                seen[i] = ' ';
            } else if (c == '/' && i > 0 && real[i - 1] == '\\') {
                seen[i] = KNOWN_ESCAPE;
            } else if (!lineHasContent && (c == '#' || c == '\n')) {
                hideTabsBefore(i);
            }
            lineHasContent = c != '\n' && (lineHasContent || (c != ' ' && c != '\t'));
            lineHasWord = lineHasContent && (lineHasWord || (c != '-' && c != ' '));
        }
        hideTabsBefore(real.length);
    }

    /**
     * The scanner does not know the escape of a slash, and was shown another. A scalar that has one is scanned again
     * with plain slashes.
     */
    String valueOf(ScalarEvent scalar) {
        if (!scalar.isDQuoted() || scalar.getValue().indexOf(KNOWN_ESCAPE_VALUE) < 0) {
            return scalar.getValue();
        }
        int start = scalar.getStartMark().getIndex();
        String written = new String(real, start, scalar.getEndMark().getIndex() - start);
        Scanner scanner = new ScannerImpl(
                new Yaml12StreamReader(ESCAPE.matcher(written).replaceAll("$1$2")), new LoaderOptions());
        while (!scanner.checkToken(Token.ID.Scalar)) {
            scanner.getToken();
        }
        return ((ScalarToken) scanner.getToken()).getValue();
    }

    /** Shows the scanner spaces for the tabs before a comment or a line's end, since they are not indentation. */
    private void hideTabsBefore(int end) {
        for (int i = end - 1; i >= 0 && (real[i] == ' ' || real[i] == '\t'); i--) {
            seen[i] = ' ';
        }
    }

    @Override
    public int peek() {
        return peek(0);
    }

    @Override
    public int peek(int ahead) {
        return index + ahead < seen.length ? seen[index + ahead] : 0;
    }

    @Override
    public String prefix(int length) {
        return new String(real, index, Math.min(length, real.length - index));
    }

    @Override
    public String prefixForward(int length) {
        String prefix = prefix(length);
        forward(length);
        return prefix;
    }

    /**
     * The scanner calls this to skip the indicator of an anchor, an alias or a block scalar. It never skips content
     * this way.
     */
    @Override
    public void forward() {
        int indicator = peek();
        if (indicator == '&' || indicator == '*') {
            allowColonsInName(indicator == '&');
        } else if (indicator == '|' || indicator == '>') {
            keepLeadingTabs();
        }
        forward(1);
    }

    /** The scanner ends a name at a colon. An alias still ends there, as in {@code *key: value}, unless an anchor has it. */
    private void allowColonsInName(boolean isAnchor) {
        int end = index + 1;
        while (end < real.length && " \t\n,[]{}".indexOf(real[end]) < 0) {
            end++;
        }
        String name = new String(real, index + 1, end - index - 1);
        if (isAnchor) {
            anchors.add(name);
        } else if (!anchors.contains(name)) {
            return;
        }
        for (int i = index + 1; i < end; i++) {
            seen[i] = real[i] == ':' ? ORDINARY : seen[i];
        }
    }

    /** A tab after the indentation of a block scalar's first line is its first character, not white space to skip. */
    private void keepLeadingTabs() {
        Matcher dashes = LIST_DASHES.matcher(new String(real, index - column, column));
        int before = dashes.lookingAt() ? dashes.end() : 0;
        // The block belongs to the key before it, or else to the last dash.
        int parentIndent = before < column ? before : dashes.group().lastIndexOf('-');
        int lineStart = index;
        while (lineStart < real.length && real[lineStart] != '\n') {
            lineStart++;
        }
        for (int i = ++lineStart; i < real.length && seen[i] <= ' '; i++) {
            if (real[i] == '\n') {
                lineStart = i + 1;
            } else if (real[i] == '\t' && real[i - 1] == ' ' && i - lineStart > parentIndent) {
                seen[i] = '\t';
                return;
            } else if (real[i] != ' ') {
                return;
            }
        }
    }

    @Override
    public void forward(int length) {
        for (int end = Math.min(index + length, real.length); index < end; index++) {
            boolean lineEnd = real[index] == '\n';
            line += lineEnd ? 1 : 0;
            column = lineEnd ? 0 : column + 1;
        }
    }

    @Override
    public Mark getMark() {
        return new Mark("", index, line, column, real, index);
    }

    @Override
    public int getIndex() {
        return index;
    }

    @Override
    public int getLine() {
        return line;
    }

    @Override
    public int getColumn() {
        return column;
    }
}
