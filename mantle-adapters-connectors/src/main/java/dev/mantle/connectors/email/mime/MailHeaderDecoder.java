package dev.mantle.connectors.email.mime;

import dev.mantle.domain.charset.TextDecoder;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Decodes a header. The library's decoder is lenient only by system property, and breaks a character that is split
 * between two encoded words.
 */
final class MailHeaderDecoder {
    private static final Pattern WORD = Pattern.compile("=\\?([^?\\s*]++)[^?\\s]*+\\?([bBqQ])\\?([^?]*+)\\?=");

    private static final Pattern STATEFUL = Pattern.compile("(?i)2022|utf-?7|hz-");

    private MailHeaderDecoder() {}

    /** The library reads each byte of a header as one character. */
    static String unfold(String raw) {
        String line = raw.replace("\r", "").replace("\n", "");
        return line.chars().allMatch(c -> c < 256)
                ? TextDecoder.UNLABELLED.decode(line.getBytes(StandardCharsets.ISO_8859_1))
                : line;
    }

    /** The result is one line, so that it can go into another header. */
    static String decode(String raw) {
        String line = unfold(raw);
        StringBuilder text = new StringBuilder();
        ByteArrayOutputStream run = new ByteArrayOutputStream();
        String charset = "";
        int at = 0;
        for (Matcher word = WORD.matcher(line); word.find(); at = word.end()) {
            String gap = line.substring(at, word.start());
            boolean adjacent = at > 0 && gap.isBlank();
            // In a stateful charset such as ISO-2022-JP, each word is decoded separately.
            if (!adjacent
                    || !word.group(1).equalsIgnoreCase(charset)
                    || STATEFUL.matcher(charset).find()) {
                text.append(text(run.toByteArray(), charset)).append(adjacent ? "" : gap);
                run.reset();
            }
            charset = word.group(1);
            run.writeBytes(word.group(2).equalsIgnoreCase("b") ? base64(word.group(3)) : quoted(word.group(3)));
        }
        text.append(text(run.toByteArray(), charset)).append(line, at, line.length());
        return oneLine(text.toString());
    }

    static String oneLine(String text) {
        return text.replaceAll("\\p{Cntrl}+", " ").strip();
    }

    /** Replaces each escape sign and its two hex digits with the character for that byte. */
    static String unescape(String encoded, char sign) {
        return Pattern.compile(sign + "(\\p{XDigit}{2})")
                .matcher(encoded)
                .replaceAll(hex -> Matcher.quoteReplacement(String.valueOf((char) Integer.parseInt(hex.group(1), 16))));
    }

    static String text(byte[] bytes, String label) {
        return TextDecoder.withoutByteOrderMark(
                TextDecoder.forLabel(label).orElse(TextDecoder.UNLABELLED).decode(bytes));
    }

    private static byte[] base64(String encoded) {
        String digits = encoded.replaceAll("[^A-Za-z0-9+/]", "");
        return Base64.getDecoder().decode(digits.substring(0, digits.length() - (digits.length() % 4 == 1 ? 1 : 0)));
    }

    private static byte[] quoted(String encoded) {
        return unescape(encoded.replace('_', ' '), '=').getBytes(StandardCharsets.ISO_8859_1);
    }
}
