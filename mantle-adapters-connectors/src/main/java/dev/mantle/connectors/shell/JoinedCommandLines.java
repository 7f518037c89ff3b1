package dev.mantle.connectors.shell;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A command as the shell reads its words: without the line breaks that follow a backslash, or those backslashes. */
final class JoinedCommandLines {
    static final String CONTINUATION = "\\\n";

    private final StringBuilder joined = new StringBuilder();
    private final int[] positions;

    JoinedCommandLines(String command) {
        positions = new int[command.length() + 1];
        boolean escaped = false;
        for (int at = 0; at < command.length(); at++) {
            char c = command.charAt(at);
            positions[at] = joined.length();
            if (escaped && c == '\n') {
                joined.setLength(joined.length() - 1);
                positions[at] = joined.length();
            } else {
                joined.append(c);
            }
            escaped = !escaped && c == '\\';
        }
        positions[command.length()] = joined.length();
    }

    /** {@code start} and {@code end} are positions in the original command. */
    Matcher matcher(Pattern pattern, int start, int end) {
        return pattern.matcher(joined).region(positions[start], positions[end]);
    }
}
