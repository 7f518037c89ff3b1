package dev.mantle.domain.charset;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/**
 * Turns bytes into text, for HTTP, mail, forms and files alike. A label means what the WHATWG Encoding standard says,
 * so {@code iso-8859-1} is Windows-1252. UTF-7, HZ and the JVM's other charsets are known too, since mail uses them.
 */
public final class TextDecoder {
    public static final TextDecoder UTF_8 = new TextDecoder("UTF-8");

    /** For text without a label: UTF-8 if it is valid as that, and otherwise Windows-1252. */
    public static final TextDecoder UNLABELLED = new TextDecoder("US-ASCII");

    private final String name;

    private TextDecoder(String name) {
        this.name = name;
    }

    /** Empty for an unknown label. {@code us-ascii} gives {@link #UNLABELLED}, since senders use it for any text. */
    public static Optional<TextDecoder> forLabel(String label) {
        return CharsetLabels.resolve(label)
                .map(name -> name.equals(UNLABELLED.name) ? UNLABELLED : new TextDecoder(name));
    }

    /** A content type's {@code charset}, whether or not it is a known label, or else a known one in {@code encoding}. */
    public static Optional<String> labelIn(String contentType) {
        return CharsetDeclarations.inContentType(contentType);
    }

    /**
     * The charset that a document declares: by its byte-order mark, else by its content type, else by an XML
     * declaration or an HTML {@code meta} tag. Unknown labels are skipped.
     */
    public static Optional<TextDecoder> declaredBy(byte[] bytes, String contentType) {
        Optional<TextDecoder> labelled = labelIn(contentType).flatMap(TextDecoder::forLabel);
        return CharsetDeclarations.inByteOrderMark(bytes)
                .map(TextDecoder::new)
                .or(() -> labelled.filter(decoder -> !decoder.name.equals(UNLABELLED.name)))
                .or(() -> CharsetDeclarations.inMarkup(bytes, contentType).flatMap(TextDecoder::forLabel))
                .or(() -> labelled);
    }

    /** Decodes a document in the charset that it {@linkplain #declaredBy declares}, or else as {@link #UNLABELLED}. */
    public static String decodeDocument(byte[] bytes, String contentType) {
        return withoutByteOrderMark(
                declaredBy(bytes, contentType).orElse(UNLABELLED).decode(bytes));
    }

    public static String withoutByteOrderMark(String text) {
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    /** Each invalid sequence becomes U+FFFD. A byte-order mark is kept, as U+FEFF. */
    public String decode(byte[] bytes) {
        return decode(bytes, new DecodedText()).toString();
    }

    /** As {@link #decode}, but empty if a sequence is invalid. */
    public Optional<String> decodeStrictly(byte[] bytes) {
        DecodedText text = decode(bytes, new DecodedText());
        return text.isDamaged() ? Optional.empty() : Optional.of(text.toString());
    }

    @Override
    public String toString() {
        return name;
    }

    private DecodedText decode(byte[] bytes, DecodedText text) {
        switch (name) {
            case "US-ASCII" -> {
                return guess(bytes);
            }
            case "UTF-16" ->
                text.append(bytes, isBigEndian(bytes) ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
            case "UTF-7" -> ShiftingCharsets.decodeUtf7(bytes, text);
            case "HZ-GB-2312" -> ShiftingCharsets.decodeHz(bytes, text);
            case "ISO-2022-JP" -> JapaneseCharsets.decodeIso2022(bytes, text);
            case "EUC-JP" -> JapaneseCharsets.decodeEuc(bytes, text);
            case "ISO-8859-10", "ISO-8859-14", "x-user-defined" -> SingleByteCharsets.decode(name, bytes, text);
            default -> text.append(bytes, Charset.forName(name));
        }
        return text;
    }

    private static DecodedText guess(byte[] bytes) {
        DecodedText text = new DecodedText();
        text.append(bytes, StandardCharsets.UTF_8);
        if (text.isDamaged()) {
            return new TextDecoder("windows-1252").decode(bytes, new DecodedText());
        }
        // ISO-2022-JP has only ASCII bytes, so other text that holds its escape is still UTF-8.
        String utf8 = text.toString();
        return utf8.length() == bytes.length && utf8.contains("\u001B$B")
                ? new TextDecoder("ISO-2022-JP").decode(bytes, new DecodedText())
                : text;
    }

    /** Browsers assume little-endian and RFC 2781 big-endian, so the zero bytes of ASCII characters decide. */
    private static boolean isBigEndian(byte[] bytes) {
        int votes = 0;
        for (int i = 0; i < bytes.length; i++) {
            votes += bytes[i] != 0 ? 0 : i % 2 == 0 ? 1 : -1;
        }
        return CharsetDeclarations.inByteOrderMark(bytes)
                .map("UTF-16BE"::equals)
                .orElse(votes > 0);
    }
}
