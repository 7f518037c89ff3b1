package dev.mantle.domain.trigger.inbound;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.charset.TextDecoder;
import dev.mantle.domain.value.Text;
import java.util.Arrays;
import java.util.Optional;

/** Decides whether the body of a request is text, and in which charset. */
public final class BodyText {
    private BodyText() {}

    /**
     * Decodes by the byte-order mark, else by the content type, else as UTF-8, else by what HTML or XML says of itself.
     *
     * @return empty if the bytes are not text in that charset
     */
    public static Optional<String> decode(byte[] bytes, String contentType) {
        Optional<TextDecoder> declared = byteOrderMarkOf(bytes).or(() -> charsetOf(contentType));
        return declared.orElse(TextDecoder.UTF_8)
                .decodeStrictly(bytes)
                .or(() -> TextDecoder.declaredBy(bytes, contentType).flatMap(decoder -> decoder.decodeStrictly(bytes)))
                .map(TextDecoder::withoutByteOrderMark);
    }

    /** The charset that the content type names, if any. Throws {@link InvalidInputException} if it is unknown. */
    public static Optional<TextDecoder> charsetOf(String contentType) {
        return TextDecoder.labelIn(contentType)
                .map(label -> TextDecoder.forLabel(label)
                        .orElseThrow(() -> new InvalidInputException(
                                "the body's charset \"" + Text.abridge(label, 40) + "\" is unknown; send UTF-8")));
    }

    /** The charset that a byte-order mark at the start stands for. */
    public static Optional<TextDecoder> byteOrderMarkOf(byte[] bytes) {
        return TextDecoder.declaredBy(Arrays.copyOf(bytes, Math.min(bytes.length, 3)), "application/octet-stream");
    }

    /** Decodes a form's field, which is text whatever its label says: one that is not valid in its charset is guessed. */
    public static String decodeField(byte[] bytes, Optional<TextDecoder> charset) {
        return charset.flatMap(decoder -> decoder.decodeStrictly(bytes))
                .orElseGet(() -> TextDecoder.UNLABELLED.decode(bytes));
    }
}
