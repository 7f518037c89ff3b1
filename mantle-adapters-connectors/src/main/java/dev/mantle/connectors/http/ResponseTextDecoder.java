package dev.mantle.connectors.http;

import dev.mantle.connectors.web.CharsetDeclarations;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Decides whether a response body is text, and decodes it. */
final class ResponseTextDecoder {
    private static final Pattern TEXT = Pattern.compile("text/.*|.*[/+-](json|xml|yaml|javascript|ndjson|urlencoded)");
    private static final Pattern BINARY =
            Pattern.compile("(image|audio|video|font)/.*|application/(pdf|zip|gzip|x-tar|wasm|.*protobuf)");
    private static final Pattern DECLARING_TAG =
            Pattern.compile("(?i)<(\\?xml|meta)\\s[^>]*(charset|encoding)\\s*=[^>]*>");
    private static final int PROLOGUE = 1024;

    private ResponseTextDecoder() {}

    static Optional<String> decode(byte[] bytes, String contentType) {
        String type = contentType.split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
        boolean saidToBeText = TEXT.matcher(type).matches();
        if (bytes.length > 0 && !saidToBeText && BINARY.matcher(type).matches()) {
            return Optional.empty();
        }
        String start = new String(bytes, 0, Math.min(bytes.length, PROLOGUE), StandardCharsets.ISO_8859_1);
        Optional<Charset> declared = byMark(start)
                .or(() -> CharsetDeclarations.declaredIn(contentType))
                .or(() -> byTag(start, type));
        Optional<String> text = strictly(bytes, declared.orElse(StandardCharsets.UTF_8));
        if (saidToBeText) {
            return text.or(() -> Optional.of(new String(bytes, declared.orElseGet(() -> fallbackFor(type)))))
                    .map(ResponseTextDecoder::withoutMark);
        }
        return text.filter(decoded -> decoded.indexOf('\0') < 0).map(ResponseTextDecoder::withoutMark);
    }

    /** JSON is UTF-8 even with a damaged byte. Other text that is not UTF-8 is read as browsers read it. */
    private static Charset fallbackFor(String type) {
        return type.endsWith("json") ? StandardCharsets.UTF_8 : Charset.forName("windows-1252");
    }

    private static Optional<Charset> byMark(String start) {
        if (start.startsWith("\u00EF\u00BB\u00BF")) {
            return Optional.of(StandardCharsets.UTF_8);
        }
        return start.startsWith("\u00FE\u00FF") || start.startsWith("\u00FF\u00FE")
                ? Optional.of(StandardCharsets.UTF_16)
                : Optional.empty();
    }

    /** A tag that could be read as ASCII is not in UTF-16, whatever it says. */
    private static Optional<Charset> byTag(String start, String type) {
        Matcher tag = DECLARING_TAG.matcher(start);
        return type.endsWith("ml") && tag.find()
                ? CharsetDeclarations.declaredIn(tag.group())
                        .filter(charset -> !charset.name().startsWith("UTF-16"))
                : Optional.empty();
    }

    private static Optional<String> strictly(byte[] bytes, Charset charset) {
        try {
            return Optional.of(
                    charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
        } catch (CharacterCodingException notInThisCharset) {
            return Optional.empty();
        }
    }

    private static String withoutMark(String text) {
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }
}
