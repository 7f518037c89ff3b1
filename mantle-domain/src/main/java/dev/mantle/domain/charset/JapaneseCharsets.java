package dev.mantle.domain.charset;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decodes EUC-JP and ISO-2022-JP with Windows' extensions, such as ① and 髙. The JVM has those only in its table for
 * Shift_JIS, so each character is looked up there.
 */
final class JapaneseCharsets {
    private static final Charset SHIFT_JIS = Charset.forName("windows-31j");
    private static final Charset EUC_JP = Charset.forName("EUC-JP");
    private static final int ESCAPE = 0x1B;
    private static final int SHIFT_OUT = 0x0E;
    private static final int SHIFT_IN = 0x0F;
    private static final int EUC_KATAKANA = 0x8E;
    private static final int EUC_SUPPLEMENT = 0x8F;

    private enum CharacterSet {
        ASCII("(B"),
        ROMAN("(J"),
        KATAKANA("(I"),
        KANJI("$B"),
        KANJI_1978("$@"),
        SUPPLEMENT("$(D");

        private final String escape;

        CharacterSet(String escape) {
            this.escape = escape;
        }
    }

    private JapaneseCharsets() {}

    static void decodeIso2022(byte[] bytes, DecodedText text) {
        String in = new String(bytes, StandardCharsets.ISO_8859_1);
        CharacterSet set = CharacterSet.ASCII;
        boolean shifted = false;
        for (int at = 0; at < in.length(); ) {
            char c = in.charAt(at++);
            CharacterSet selected = c == ESCAPE ? selectedAt(in, at) : null;
            if (selected != null) {
                set = selected;
                at += set.escape.length();
            } else if (c == SHIFT_OUT || c == SHIFT_IN) {
                shifted = c == SHIFT_OUT;
            } else if (c <= ' ' || c == 0x7F) {
                text.append(c);
            } else if (shifted || set == CharacterSet.KATAKANA || c >= 0x80) {
                katakana(c | 0x80, text);
            } else if (set == CharacterSet.ASCII || set == CharacterSet.ROMAN) {
                text.append(set == CharacterSet.ASCII ? c : c == '\\' ? '¥' : c == '~' ? '‾' : c);
            } else if (at < in.length() && in.charAt(at) > ' ' && in.charAt(at) < 0x7F) {
                kanji(c | 0x80, in.charAt(at++) | 0x80, set == CharacterSet.SUPPLEMENT, text);
            } else {
                text.appendInvalid();
            }
        }
    }

    static void decodeEuc(byte[] bytes, DecodedText text) {
        for (int at = 0; at < bytes.length; ) {
            int first = bytes[at++] & 0xFF;
            if (first < 0x80) {
                text.append((char) first);
            } else if (first == EUC_KATAKANA && isEucByte(bytes, at)) {
                katakana(bytes[at++] & 0xFF, text);
            } else if (first == EUC_SUPPLEMENT && isEucByte(bytes, at) && isEucByte(bytes, at + 1)) {
                kanji(bytes[at] & 0xFF, bytes[at + 1] & 0xFF, true, text);
                at += 2;
            } else if (isEucByte(bytes, at - 1) && isEucByte(bytes, at)) {
                kanji(first, bytes[at++] & 0xFF, false, text);
            } else {
                text.appendInvalid();
            }
        }
    }

    private static @Nullable CharacterSet selectedAt(String in, int at) {
        return Stream.of(CharacterSet.values())
                .filter(set -> in.startsWith(set.escape, at))
                .findFirst()
                .orElse(null);
    }

    private static boolean isEucByte(byte[] bytes, int at) {
        return at < bytes.length && (bytes[at] & 0xFF) >= 0xA1 && (bytes[at] & 0xFF) <= 0xFE;
    }

    private static void katakana(int code, DecodedText text) {
        if (code >= 0xA1 && code <= 0xDF) {
            text.append((char) ('\uFF61' + code - 0xA1));
        } else {
            text.appendInvalid();
        }
    }

    /** Takes the two bytes as EUC-JP has them. */
    private static void kanji(int first, int second, boolean supplement, DecodedText text) {
        int index = (first - 0xA1) * 94 + second - 0xA1;
        int row = index / 188;
        int cell = index % 188;
        byte[] shiftJis = {(byte) (row + (row < 0x1F ? 0x81 : 0xC1)), (byte) (cell + (cell < 0x3F ? 0x40 : 0x41))};
        String found = supplement
                ? new String(new byte[] {(byte) EUC_SUPPLEMENT, (byte) first, (byte) second}, EUC_JP)
                : new String(shiftJis, SHIFT_JIS);
        if (found.charAt(0) == '\uFFFD') {
            text.appendInvalid();
        } else {
            text.append(found.charAt(0));
        }
    }
}
