package dev.mantle.domain.value;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Percent-encoding as in a URL's path: a plus sign is not a space. */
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

    /** As {@link #decode}, for text in any charset. */
    public static byte[] decodeBytes(byte[] encoded) {
        byte[] decoded = new byte[encoded.length];
        int length = 0;
        int at = 0;
        while (at < encoded.length) {
            boolean escape = encoded[at] == '%'
                    && at + 2 < encoded.length
                    && HexFormat.isHexDigit(encoded[at + 1])
                    && HexFormat.isHexDigit(encoded[at + 2]);
            decoded[length++] = escape
                    ? (byte) (HexFormat.fromHexDigit(encoded[at + 1]) * 16 + HexFormat.fromHexDigit(encoded[at + 2]))
                    : encoded[at];
            at += escape ? 3 : 1;
        }
        return Arrays.copyOf(decoded, length);
    }
}
