package dev.mantle.domain.charset;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;

/** Collects decoded text, and remembers whether any input was invalid. */
final class DecodedText {
    private static final int MAX_BUFFER = 8 << 10;

    private final StringBuilder text = new StringBuilder();
    private boolean damaged;

    void append(char c) {
        text.append(c);
    }

    void appendInvalid() {
        damaged = true;
        text.append('\uFFFD');
    }

    void append(byte[] bytes, Charset charset) {
        CharsetDecoder decoder = charset.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(Math.min(bytes.length + 2, MAX_BUFFER));
        CoderResult result;
        do {
            result = decoder.decode(in, out.clear(), true);
            text.append(out.array(), 0, out.position());
            if (result.isError()) {
                skipInvalid(in, result.length(), charset.name());
            }
        } while (!result.isUnderflow());
    }

    boolean isDamaged() {
        return damaged;
    }

    @Override
    public String toString() {
        return text.toString();
    }

    /** Browsers give a meaning to a few bytes that the JVM's tables leave out. */
    private void skipInvalid(ByteBuffer in, int length, String charset) {
        int first = in.get() & 0xFF;
        if (first == 0x80 && charset.equals("GB18030")) {
            append('€');
        } else if (first == 0xCA && charset.equals("windows-1255")) {
            append('\u05BA');
        } else if (first >= 0x80 && first < 0xA0 && (charset.startsWith("windows-125") || charset.endsWith("-874"))) {
            append((char) first);
        } else {
            appendInvalid();
            // An ASCII byte after a stray lead byte, such as a closing quote, is not part of the error.
            for (int i = 1; i < length && (charset.startsWith("UTF-") || in.get(in.position()) < 0); i++) {
                in.get();
            }
        }
    }
}
