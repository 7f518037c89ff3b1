package dev.mantle.domain.trigger.inbound;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.value.Text;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Decodes a body by its byte-order mark, else by its declared charset, else as UTF-8. */
public final class BodyText {
    private static final Pattern CHARSET = Pattern.compile("(?i);\\s*charset\\s*=\\s*\"?([\\w.:-]+)");

    private BodyText() {}

    /** Gives nothing if the bytes are not text in that charset. */
    public static Optional<String> decode(byte[] bytes, String contentType) {
        boolean utf16 = startsWith(bytes, 0xFE, 0xFF) || startsWith(bytes, 0xFF, 0xFE);
        Charset charset = utf16
                ? StandardCharsets.UTF_16
                : startsWith(bytes, 0xEF, 0xBB) ? StandardCharsets.UTF_8 : charsetOf(contentType);
        try {
            String text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
            return Optional.of(text.startsWith("\uFEFF") ? text.substring(1) : text);
        } catch (CharacterCodingException notText) {
            return Optional.empty();
        }
    }

    /** Throws {@link InvalidInputException} if the declared charset is unknown. */
    public static Charset charsetOf(String contentType) {
        Matcher declared = CHARSET.matcher(contentType);
        try {
            return declared.find() ? Charset.forName(declared.group(1)) : StandardCharsets.UTF_8;
        } catch (IllegalArgumentException e) {
            throw new InvalidInputException(
                    "the body's charset \"" + Text.abridge(declared.group(1), 40) + "\" is unknown; send UTF-8");
        }
    }

    private static boolean startsWith(byte[] bytes, int first, int second) {
        return bytes.length >= 2 && (bytes[0] & 0xFF) == first && (bytes[1] & 0xFF) == second;
    }
}
