package dev.mantle.domain.charset;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;

/** Decodes UTF-7 (RFC 2152) and HZ (RFC 1843), which the JVM lacks. Both shift out of ASCII and back. */
final class ShiftingCharsets {
    private static final String BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

    private ShiftingCharsets() {}

    static void decodeUtf7(byte[] bytes, DecodedText text) {
        for (int at = 0; at < bytes.length; ) {
            byte next = bytes[at++];
            if (next != '+') {
                ascii(next, text);
                continue;
            }
            int start = at;
            while (at < bytes.length && BASE64.indexOf(bytes[at]) >= 0) {
                at++;
            }
            int digits = at - start - ((at - start) % 4 == 1 ? 1 : 0);
            if (at == start) {
                text.append('+');
            } else if (digits == 0) {
                text.appendInvalid();
            } else {
                byte[] units = Base64.getDecoder().decode(Arrays.copyOfRange(bytes, start, start + digits));
                text.append(units, StandardCharsets.UTF_16BE);
            }
            at += at < bytes.length && bytes[at] == '-' ? 1 : 0;
        }
    }

    static void decodeHz(byte[] bytes, DecodedText text) {
        Charset gb = Charset.forName("GB18030");
        boolean chinese = false;
        for (int at = 0; at < bytes.length; ) {
            byte first = bytes[at++];
            int second = at < bytes.length ? bytes[at] : 0;
            if (first == '~' && (second == '{' || second == '}')) {
                chinese = second == '{';
                at++;
            } else if (first == '~' && (second == '\r' || second == '\n')) {
                at += second == '\r' && at + 1 < bytes.length && bytes[at + 1] == '\n' ? 2 : 1;
            } else if (chinese && first > ' ' && second > ' ') {
                text.append(new byte[] {(byte) (first | 0x80), (byte) (second | 0x80)}, gb);
                at++;
            } else {
                ascii(first, text);
                at += first == '~' && second == '~' ? 1 : 0;
            }
        }
    }

    private static void ascii(byte b, DecodedText text) {
        if (b < 0) {
            text.appendInvalid();
        } else {
            text.append((char) b);
        }
    }
}
