package dev.mantle.connectors.http;

import dev.mantle.domain.charset.TextDecoder;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Decides whether a response body is text, and decodes it. */
final class ResponseTextDecoder {
    private static final Pattern TEXT = Pattern.compile("text/.*|.*[/+-](json|xml|yaml|javascript|ndjson|urlencoded)");
    private static final Pattern BINARY =
            Pattern.compile("(image|audio|video|font)/.*|application/(pdf|zip|gzip|x-tar|wasm|.*protobuf)");

    private ResponseTextDecoder() {}

    static Optional<String> decode(byte[] bytes, String contentType) {
        String type = contentType.split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
        Optional<TextDecoder> declared = TextDecoder.declaredBy(bytes, contentType);
        if (TEXT.matcher(type).matches()) {
            // JSON is UTF-8 even with a damaged byte.
            TextDecoder fallback = type.endsWith("json") ? TextDecoder.UTF_8 : TextDecoder.UNLABELLED;
            return Optional.of(
                    TextDecoder.withoutByteOrderMark(declared.orElse(fallback).decode(bytes)));
        } else if (bytes.length > 0 && BINARY.matcher(type).matches()) {
            return Optional.empty();
        }
        return declared.filter(decoder -> !decoder.equals(TextDecoder.UNLABELLED))
                .orElse(TextDecoder.UTF_8)
                .decodeStrictly(bytes)
                .filter(text -> text.indexOf('\0') < 0)
                .map(TextDecoder::withoutByteOrderMark);
    }
}
