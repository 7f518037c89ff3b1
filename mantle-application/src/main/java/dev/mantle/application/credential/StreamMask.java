package dev.mantle.application.credential;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** Masks a stream that arrives in pieces. It holds back only an end that may be the start of a secret. */
public final class StreamMask {
    private static final byte[] MASK = SecretMask.MASK.getBytes(StandardCharsets.UTF_8);

    /** Encoders break Base64 into lines of 60 characters or more. After a shorter line, nothing is held back. */
    private static final int MIN_WRAPPED_LINE = 60;

    private final List<Secret> longestFirst;
    private final BitSet firstBytes = new BitSet();
    private byte[] held = new byte[0];

    /** How many Base64 characters in a row came right before what is held. */
    private int base64BeforeHeld;

    StreamMask(List<String> secrets, Set<String> wrappable) {
        longestFirst = secrets.stream()
                .map(secret -> new Secret(secret.getBytes(StandardCharsets.UTF_8), wrappable.contains(secret)))
                .sorted(Comparator.comparingInt(secret -> -secret.bytes.length))
                .toList();
        longestFirst.forEach(secret -> firstBytes.set(Byte.toUnsignedInt(secret.bytes[0])));
    }

    /** Takes the next bytes, and gives those that are now safe to pass on. */
    public byte[] next(byte[] bytes, int count) {
        byte[] text = Arrays.copyOf(held, held.length + count);
        System.arraycopy(bytes, 0, text, held.length, count);
        return longestFirst.isEmpty() ? text : mask(text, false);
    }

    /** Gives what was held back, at the end of the stream. */
    public byte[] rest() {
        return mask(held, true);
    }

    private byte[] mask(byte[] text, boolean last) {
        ByteArrayOutputStream safe = new ByteArrayOutputStream(text.length);
        int copied = 0;
        int at = 0;
        while (at < text.length) {
            int length = firstBytes.get(Byte.toUnsignedInt(text[at])) ? secretAt(text, at, last) : 0;
            if (at + length > text.length) {
                break;
            } else if (length > 0) {
                safe.write(text, copied, at - copied);
                safe.writeBytes(MASK);
                copied = at + length;
            }
            at += Math.max(1, length);
        }
        safe.write(text, copied, at - copied);
        base64BeforeHeld = base64Before(text, at);
        held = Arrays.copyOfRange(text, at, text.length);
        return safe.toByteArray();
    }

    /** The length of the longest secret that starts here, counting one that may continue in the next piece; else 0. */
    private int secretAt(byte[] text, int at, boolean last) {
        for (Secret secret : longestFirst) {
            int matched = 0;
            int end = at;
            for (; matched < secret.bytes.length && end < text.length; end++) {
                if (text[end] == secret.bytes[matched]) {
                    matched++;
                } else if (!(secret.wrappable && matched > 0 && isWrap(text, end))) {
                    break;
                }
            }
            if (matched == secret.bytes.length || (end == text.length && !last)) {
                return end - at + secret.bytes.length - matched;
            }
        }
        return 0;
    }

    private boolean isWrap(byte[] text, int at) {
        boolean secondOfPair = text[at] == '\n' && text[at - 1] == '\r';
        return secondOfPair || ((text[at] == '\n' || text[at] == '\r') && base64Before(text, at) == MIN_WRAPPED_LINE);
    }

    /** Counts up to {@link #MIN_WRAPPED_LINE}. */
    private int base64Before(byte[] text, int end) {
        int count = 0;
        while (count < Math.min(end, MIN_WRAPPED_LINE) && isBase64((char) text[end - count - 1])) {
            count++;
        }
        return Math.min(count == end ? count + base64BeforeHeld : count, MIN_WRAPPED_LINE);
    }

    private static boolean isBase64(char c) {
        return c < 0x80 && (Character.isLetterOrDigit(c) || "+/-_".indexOf(c) >= 0);
    }

    @SuppressWarnings("ArrayRecordComponent")
    private record Secret(byte[] bytes, boolean wrappable) {}
}
