package dev.mantle.connectors.email.imap;

import dev.mantle.domain.action.ActionException;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Recognizes an IMAP server's refusal that will pass. Large providers often give no response code, only words. */
final class ImapTransientErrors {
    /** The codes of RFC 5530, and then what Microsoft 365, Gmail, Yahoo and Dovecot write. */
    private static final Pattern TEMPORARY = Pattern.compile("(?i)\\[(UNAVAILABLE|INUSE|LIMIT|THROTTLED)]"
            + "|is throttled|(server|service) (is )?(unavailable|busy)|authenticated but not connected"
            + "|too many (simultaneous |concurrent )?(connections|sessions|requests|commands|logins)|bandwidth limits"
            + "|rate limit|system error|maximum number of connections|try again (later|in)"
            + "|temporar(y|ily) (\\w+ )?(failure|error|problem|unavailable)");

    /** The text after these codes may repeat a folder's name, which can hold any words. */
    private static final Pattern FINAL =
            Pattern.compile("(?i)\\[(TRYCREATE|NONEXISTENT|ALREADYEXISTS|AUTHENTICATIONFAILED)]");

    private static final Pattern BACKOFF = Pattern.compile("(?i)backoff time: (\\d{1,9}) milliseconds");

    private ImapTransientErrors() {}

    static boolean isTemporary(String reply) {
        return TEMPORARY.matcher(reply).find() && !FINAL.matcher(reply).find();
    }

    /** Gives the failure a time to wait, which may be zero, if the reply is a temporary refusal. */
    static ActionException withWait(ActionException failure, String reply) {
        Matcher backoff = BACKOFF.matcher(reply);
        return isTemporary(reply)
                ? failure.withRetryAfter(Duration.ofMillis(backoff.find() ? Long.parseLong(backoff.group(1)) : 0))
                : failure;
    }
}
