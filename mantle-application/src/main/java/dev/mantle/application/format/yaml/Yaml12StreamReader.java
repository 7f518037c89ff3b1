package dev.mantle.application.format.yaml;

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
 * Feeds text to SnakeYAML's scanner, which follows YAML 1.1. The scanner finds the structure with {@code peek} and
 * copies content with {@code prefix}, so disguising a character from the first gives it its YAML 1.2 meaning and leaves
 * values as they are. The library's own reader also takes quadratic time over a long word.
 */
final class Yaml12StreamReader extends StreamReader {
    private static final int ORDINARY = 0xFFFD;
    private static final int KNOWN_ESCAPE = '_';
    private static final char ITS_MEANING = '\u00a0';
    private static final Pattern ESCAPE = Pattern.compile("\\\\(/)|(\\\\.)");

    private final int[] real;
    private final int[] seen;
    private int index;
    private int line;
    private int column;

    /** Takes text whose lines end in line feeds. */
    Yaml12StreamReader(String text) {
        super("");
        real = text.codePoints().toArray();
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
                untabBefore(i);
            }
            lineHasContent = c != '\n' && (lineHasContent || (c != ' ' && c != '\t'));
            lineHasWord = lineHasContent && (lineHasWord || (c != '-' && c != ' '));
        }
        untabBefore(real.length);
    }

    /** The scanner knows no escaped slash, and took it for another escape. So such a scalar is scanned again without. */
    String valueOf(ScalarEvent scalar) {
        if (!scalar.isDQuoted() || scalar.getValue().indexOf(ITS_MEANING) < 0) {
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

    /** Tabs before a comment or the end of a line indent nothing. */
    private void untabBefore(int end) {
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

    @Override
    public void forward() {
        forward(1);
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
