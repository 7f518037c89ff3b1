package dev.mantle.connectors.shell;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A here-document that has been announced, and whose body starts on the next line.
 *
 * @param isQuoted whether the delimiter has quotes, so that nothing in the body is expanded
 * @param stripsTabs whether it was announced with {@code <<-}
 * @param end where the announcement ends
 */
record HereDocument(String delimiter, boolean isQuoted, boolean stripsTabs, int end) {
    private static final Pattern ANNOUNCEMENT =
            Pattern.compile("<<(-?)[ \\t]*+((?:'[^']*+'|\"[^\"]*+\"|\\\\.|[^\\s;&|<>()'\"\\\\]++)*+)");
    private static final Pattern QUOTED_PART = Pattern.compile("'([^']*)'|\"([^\"]*)\"|\\\\(.)");

    /** Reads the announcement whose {@code <<} is at {@code start}. */
    static HereDocument announcedAt(String command, int start) {
        Matcher found = ANNOUNCEMENT.matcher(command).region(start, command.length());
        if (!found.lookingAt()) {
            throw new IllegalArgumentException("no here-document at " + start);
        }
        String delimiter = QUOTED_PART.matcher(found.group(2)).replaceAll("$1$2$3");
        return new HereDocument(
                delimiter, !delimiter.equals(found.group(2)), !found.group(1).isEmpty(), found.end());
    }

    /** Where the line with the delimiter starts, or the command's length if there is none. */
    int endOfBody(String command, int bodyStart) {
        for (int start = bodyStart; start < command.length(); ) {
            int end = endOfLine(command, start);
            String line = command.substring(start, end).replace("\\\n", "");
            if ((stripsTabs ? line.replaceFirst("^\t+", "") : line).equals(delimiter)) {
                return start;
            }
            start = end + 1;
        }
        return command.length();
    }

    /** Whether the line that starts there is several, joined by backslashes. Some shells see no delimiter in such a line. */
    boolean isJoined(String command, int start) {
        return command.substring(start, endOfLine(command, start)).contains("\n");
    }

    private int endOfLine(String command, int start) {
        int at = start;
        while (at < command.length() && command.charAt(at) != '\n') {
            at += !isQuoted && command.charAt(at) == '\\' ? 2 : 1;
        }
        return Math.min(at, command.length());
    }
}
