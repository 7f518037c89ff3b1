package dev.mantle.application.credential;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The ways in which common libraries write the same text, since they differ in what they escape. */
final class SecretEncodings {
    /** What is written as a code: by Gson, Go, Python and PHP, and .NET. */
    private static final List<Pattern> CODED_IN_JSON = Stream.of("[<>&=']", "[<>&]", "[^ -~]", "[<>&'+`]|[^ -~]")
            .map(Pattern::compile)
            .toList();

    private static final Pattern PERCENT = Pattern.compile("%\\p{XDigit}{2}");

    private SecretEncodings() {}

    /** The spellings of a JSON string's content. */
    static List<String> inJson(String content) {
        Stream<String> coded = CODED_IN_JSON.stream()
                .flatMap(
                        characters -> Stream.of("\\u%04x", "\\u%04X").map(format -> code(content, characters, format)));
        return Stream.concat(Stream.of(content), coded)
                .flatMap(text -> Stream.of(text, text.replace("/", "\\/")))
                .toList();
    }

    /** The spellings of text that is encoded as a form's field. */
    static List<String> inUrl(String field) {
        return Stream.of(field)
                .flatMap(text -> Stream.of(text, text.replace("+", "%20")))
                .flatMap(text -> Stream.of(text, text.replace("%2F", "/")))
                .flatMap(text -> Stream.of(text, text.replace("%7E", "~")))
                .flatMap(text -> Stream.of(text, text.replace("*", "%2A")))
                .flatMap(text -> Stream.of(
                        text,
                        PERCENT.matcher(text).replaceAll(code -> code.group().toLowerCase(Locale.ROOT))))
                .toList();
    }

    private static String code(String text, Pattern characters, String format) {
        return characters.matcher(text).replaceAll(found -> {
            StringBuilder codes = new StringBuilder();
            found.group().chars().forEach(unit -> codes.append(String.format(Locale.ROOT, format, unit)));
            return Matcher.quoteReplacement(codes.toString());
        });
    }
}
