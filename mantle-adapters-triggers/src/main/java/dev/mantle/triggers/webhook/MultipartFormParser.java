package dev.mantle.triggers.webhook;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.trigger.inbound.BodyText;
import dev.mantle.domain.value.Values;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.james.mime4j.MimeException;
import org.apache.james.mime4j.stream.EntityState;
import org.apache.james.mime4j.stream.MimeConfig;
import org.apache.james.mime4j.stream.MimeTokenStream;
import org.apache.james.mime4j.stream.NameValuePair;
import org.apache.james.mime4j.stream.RawField;
import org.apache.james.mime4j.stream.RawFieldParser;
import org.apache.james.mime4j.stream.RecursionMode;

/** Reads a {@code multipart/form-data} body. */
final class MultipartFormParser {
    private static final MimeConfig STRICT = MimeConfig.custom()
            .setStrictParsing(true)
            .setMaxLineLen(-1)
            .setMaxContentLen(-1)
            .build();

    private MultipartFormParser() {}

    static Map<String, Object> read(byte[] body, String contentType) {
        FormFields form = new FormFields();
        MimeTokenStream tokens = new MimeTokenStream(STRICT);
        try {
            tokens.parseHeadless(new ByteArrayInputStream(body), contentType);
            Map<String, String> part = new HashMap<>();
            for (EntityState state = tokens.getState(); state != EntityState.T_END_OF_STREAM; state = tokens.next()) {
                if (state == EntityState.T_START_BODYPART) {
                    part.clear();
                    tokens.setRecursionMode(RecursionMode.M_FLAT);
                } else if (state == EntityState.T_FIELD) {
                    readHeader(new String(tokens.getField().getRaw().toByteArray(), StandardCharsets.UTF_8), part);
                } else if (state == EntityState.T_BODY) {
                    String name = Optional.ofNullable(part.get("name"))
                            .orElseThrow(
                                    () -> new MimeException("a part has no name, or the Content-Type no boundary"));
                    form.add(name, valueOf(tokens.getDecodedInputStream().readAllBytes(), part));
                }
            }
        } catch (IOException | MimeException | IllegalArgumentException e) {
            throw new InvalidInputException("the body is not a valid multipart form: " + e.getMessage());
        }
        return form.toMap();
    }

    /** Browsers send names in UTF-8, which mail headers do not allow, so the line is decoded here. */
    private static void readHeader(String line, Map<String, String> part) {
        String name = line.substring(0, line.indexOf(':')).strip().toLowerCase(Locale.ROOT);
        String value = line.substring(line.indexOf(':') + 1).strip();
        if (name.equals("content-type")) {
            part.put("content-type", value);
        } else if (name.equals("content-disposition")) {
            for (NameValuePair parameter : RawFieldParser.DEFAULT
                    .parseRawBody(new RawField(name, value))
                    .getParams()) {
                part.put(parameter.getName().toLowerCase(Locale.ROOT), parameter.getValue());
            }
        }
    }

    private static Object valueOf(byte[] content, Map<String, String> part) {
        String type = part.getOrDefault("content-type", "text/plain");
        Optional<String> text = BodyText.decode(content, type);
        if (text.isPresent() && !part.containsKey("filename")) {
            return text.get();
        }
        return Values.ordered(
                "filename",
                part.get("filename"),
                "type",
                type,
                "size",
                (long) content.length,
                text.isPresent() ? "content" : "content_base64",
                text.orElseGet(() -> Base64.getEncoder().encodeToString(content)));
    }
}
