package dev.mantle.application.credential;

import dev.mantle.domain.value.PercentCodec;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the passwords inside a URL, as they are written and as they are meant. */
final class UrlPasswords {
    private static final Pattern URL = Pattern.compile("(?i)\\s*(?:[a-z][a-z0-9+.-]*://|jdbc:)");

    /** Up to the last "@" and up to the first, since people leave one unencoded in a password and in a query. */
    private static final List<Pattern> PLACES = List.of(
            Pattern.compile("://[^:/]*:(.+)@"),
            Pattern.compile("://[^:/]*:([^@]+)@"),
            Pattern.compile("(?i)[?&;]\\w*password=([^&]+)"));

    private UrlPasswords() {}

    /** Nothing, if the text is no URL. */
    static List<String> in(String text) {
        if (!URL.matcher(text).lookingAt()) {
            return List.of();
        }
        return PLACES.stream()
                .flatMap(place -> place.matcher(text.strip()).results())
                .map(found -> found.group(1))
                .flatMap(written -> Stream.of(
                        written, PercentCodec.decode(written), PercentCodec.decode(written.replace('+', ' '))))
                .distinct()
                .toList();
    }
}
