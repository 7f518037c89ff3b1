package dev.mantle.application.credential;

import dev.mantle.domain.value.PercentCodec;
import dev.mantle.domain.value.Text;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the passwords and tokens inside a URL, both percent-encoded and decoded. */
public final class UrlSecrets {
    private static final Pattern URL = Pattern.compile("(?i)\\s*(?:[a-z][a-z0-9+.-]*://|jdbc:)");

    /** Up to the last "@" and up to the first, since people leave one unencoded in a password and in a query. */
    private static final List<Pattern> SECRET_PATTERNS = List.of(
            Pattern.compile("://[^:/]*:(.+)@"),
            Pattern.compile("://[^:/]*:([^@]+)@"),
            Pattern.compile("(?i)[?&;]\\w*password=([^&]+)"),
            Pattern.compile(
                    "(?i)[?&;](?:[\\w-]*(?:token|secret|api.?key|access.?key|signature)|key|sig|code|auth)=([^&#]+)"));

    private static final Pattern WEB_URL =
            Pattern.compile("(?i)(?:http|ws)s?://(?:([^/:@]*+)[^/@]*+@)?[^/?#]*+([^?#]*+)");
    private static final int MIN_TOKEN_LENGTH = 16;
    private static final int MAX_TOKEN_LENGTH = 500;

    /** Matches random-looking text. A name made of words, such as {@code gpt-4o-mini-2024-07-18}, does not match. */
    private static final Pattern RANDOM = Pattern.compile(
            "\\p{XDigit}{12}|[A-Z]{20}|(?:[A-Z][a-z]?){8}|\\d[a-z]*[A-Z]|[a-z][A-Z]+\\d|(?<!\\p{Alnum})(?=\\p{Alpha}*+\\d)(?=\\d*+\\p{Alpha})\\p{Alnum}{10}");

    private static final Pattern UUID = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

    private UrlSecrets() {}

    /** Any URL's path as a message may show it: without the parts that look like tokens. A UUID is taken for an id. */
    public static String maskTokens(String path) {
        return Stream.of(path.split("/", -1))
                .map(part -> looksRandom(part) && !UUID.matcher(part).matches() ? SecretMask.MASK : part)
                .collect(Collectors.joining("/"));
    }

    /**
     * Returns empty if the text is no URL.
     *
     * @param isSecret whether the whole URL is a secret, as a webhook's is, so that its path is one too
     */
    static List<String> in(String text, boolean isSecret) {
        if (!URL.matcher(text).lookingAt()) {
            return List.of();
        }
        Stream<String> named = SECRET_PATTERNS.stream()
                .flatMap(place -> place.matcher(text.strip()).results())
                .map(found -> found.group(1));
        return Stream.concat(named, tokensIn(text.strip(), isSecret))
                .flatMap(written -> Stream.of(
                        written, PercentCodec.decode(written), PercentCodec.decode(written.replace('+', ' '))))
                .distinct()
                .toList();
    }

    /** The user's name and the parts of the path that look random. Telegram puts its token after "bot" and an id. */
    private static Stream<String> tokensIn(String text, boolean isSecret) {
        Matcher url = WEB_URL.matcher(text);
        if (!url.lookingAt()) {
            return Stream.empty();
        }
        String path = url.group(2);
        Stream<String> random = Stream.concat(Stream.ofNullable(url.group(1)), Stream.of(path.split("/")))
                .flatMap(part -> Stream.of(part, part.substring(part.indexOf(':') + 1)))
                .filter(UrlSecrets::looksRandom);
        String last = path.substring(path.lastIndexOf('/') + 1);
        return Stream.concat(
                random, isSecret ? Stream.of(path, last).filter(part -> !part.matches("[a-z/]*")) : Stream.empty());
    }

    private static boolean looksRandom(String part) {
        return part.length() >= MIN_TOKEN_LENGTH
                && RANDOM.matcher(Text.abridge(part, MAX_TOKEN_LENGTH)).find();
    }
}
