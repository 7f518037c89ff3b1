package dev.mantle.connectors.email;

import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.action.Fragment;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Keeps a value that is placed in a name, or in a part of an address, from adding a recipient. */
final class AddressEscaping {
    private static final Pattern SPECIAL = Pattern.compile("[,;:<>()\"\\\\]");
    private static final Pattern SPECIAL_OR_SPACE = Pattern.compile(SPECIAL + "|\\s");
    private static final Pattern ENTRY_START = Pattern.compile("(?s)(.*,)?\\s*");
    private static final Pattern ENTRY_END = Pattern.compile("(?s)\\s*(,.*)?");
    private static final Pattern REST_OF_NAME = Pattern.compile("(?s)[^,<>]*<.*");

    private AddressEscaping() {}

    static String join(List<Fragment> fragments) {
        StringBuilder joined = new StringBuilder();
        for (int index = 0; index < fragments.size(); index++) {
            Fragment piece = fragments.get(index);
            joined.append(
                    piece.data()
                            ? place(
                                    piece.text(),
                                    outline(fragments.subList(0, index)),
                                    outline(fragments.subList(index + 1, fragments.size())))
                            : piece.text());
        }
        return joined.toString();
    }

    private static String place(String value, String before, String after) {
        String escaped = value.replace("\\", "\\\\").replace("\"", "\\\"");
        if (before.chars().filter(c -> c == '"').count() % 2 == 1) {
            return escaped;
        } else if (ENTRY_START.matcher(before).matches()
                && ENTRY_END.matcher(after).matches()) {
            return value;
        } else if (REST_OF_NAME.matcher(after).matches()) {
            return SPECIAL.matcher(value).find() || value.contains("@") ? '"' + escaped + '"' : value;
        } else if (SPECIAL_OR_SPACE.matcher(value.strip()).find()) {
            throw ActionException.permanent(
                    "a value that is placed in an address may hold no space and none of , ; : < > ( ) \" \\");
        }
        return value.strip();
    }

    /** The literal text, with {@code x} in place of each value. */
    private static String outline(List<Fragment> fragments) {
        return fragments.stream()
                .map(piece -> piece.data() ? "x" : piece.text())
                .collect(Collectors.joining());
    }
}
