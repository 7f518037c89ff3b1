package dev.mantle.connectors.email;

import dev.mantle.domain.action.Fragment;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A mail's text, joined both ways, since another param says whether it is HTML.
 *
 * @param html with the values that were placed in it escaped, unless it is just one
 */
record MailBodyText(String plain, String html) {
    static final MailBodyText EMPTY = new MailBodyText("", "");

    static MailBodyText join(List<Fragment> fragments) {
        String plain = fragments.stream().map(Fragment::text).collect(Collectors.joining());
        return new MailBodyText(
                plain,
                fragments.size() == 1
                        ? plain
                        : fragments.stream()
                                .map(piece -> piece.data() ? escape(piece.text()) : piece.text())
                                .collect(Collectors.joining()));
    }

    @Override
    public String toString() {
        return plain;
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }
}
