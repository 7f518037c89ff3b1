package dev.mantle.domain.value;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Percent-encoding in UTF-8, in which a plus sign is just that. */
public final class PercentCodec {
    private static final HexFormat HEX = HexFormat.of().withUpperCase();
    private static final Pattern ESCAPES = Pattern.compile("(?:%\\p{XDigit}{2})++");

    private PercentCodec() {}

    /** Encodes all but letters, digits, {@code -._~} and the characters in {@code kept}. */
    public static String encode(String text, String kept) {
        StringBuilder encoded = new StringBuilder();
        for (byte b : text.getBytes(StandardCharsets.UTF_8)) {
            char c = (char) b;
            if (b > 0 && (Character.isLetterOrDigit(c) || "-._~".indexOf(c) >= 0 || kept.indexOf(c) >= 0)) {
                encoded.append(c);
            } else {
                encoded.append('%').append(HEX.toHexDigits(b));
            }
        }
        return encoded.toString();
    }

    /** A percent sign that starts no escape stays. */
    public static String decode(String text) {
        return ESCAPES.matcher(text)
                .replaceAll(run -> Matcher.quoteReplacement(
                        new String(HEX.parseHex(run.group().replace("%", "")), StandardCharsets.UTF_8)));
    }
}
