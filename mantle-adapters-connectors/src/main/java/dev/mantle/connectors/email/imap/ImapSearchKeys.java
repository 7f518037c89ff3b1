package dev.mantle.connectors.email.imap;

import dev.mantle.domain.mail.MailSearch;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.eclipse.angus.mail.iap.Argument;

/** Converts a {@link MailSearch} to the arguments of IMAP's SEARCH. */
final class ImapSearchKeys {
    private static final DateTimeFormatter DAY =
            DateTimeFormatter.ofPattern("dd-MMM-yyyy", Locale.ENGLISH).withZone(ZoneOffset.UTC);

    private ImapSearchKeys() {}

    static Argument of(MailSearch search) {
        String keys = switch (search.filter()) {
            case UNSEEN -> "UNDELETED UNSEEN";
            case ALL -> "UNDELETED";
            case RECENT -> "UNDELETED SINCE " + DAY.format(search.asOf().minus(Duration.ofDays(1)));
            case FLAGGED -> "UNDELETED FLAGGED";
        };
        String range = search.after() > 0 ? " UID " + (search.after() + 1) + ":*" : "";
        if (search.query() == null) {
            return new Argument().writeAtom(keys + range);
        }
        // The library sends a string with a line break or a character outside ASCII as a literal.
        return new Argument()
                .writeAtom("CHARSET UTF-8 " + keys + range + " X-GM-RAW")
                .writeString(search.query(), StandardCharsets.UTF_8);
    }
}
