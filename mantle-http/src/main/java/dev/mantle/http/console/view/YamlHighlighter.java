package dev.mantle.http.console.view;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Colours the keys, placeholders and comments of a line of YAML. */
public final class YamlHighlighter {
    private static final Pattern PIECE =
            Pattern.compile("(^\\s*+#.*)|(^[\\s-]*+[\\w.-]++(?=:(?:\\s|$)))|(\\{\\{.{0,300}?}})");

    private YamlHighlighter() {}

    public static List<HighlightToken> of(String line) {
        List<HighlightToken> tokens = new ArrayList<>();
        Matcher piece = PIECE.matcher(line);
        int at = 0;
        while (piece.find()) {
            tokens.add(new HighlightToken("", line.substring(at, piece.start())));
            tokens.add(new HighlightToken(
                    piece.group(1) != null ? "comment" : piece.group(2) != null ? "key" : "literal", piece.group()));
            at = piece.end();
        }
        tokens.add(new HighlightToken("", line.substring(at)));
        return tokens;
    }
}
