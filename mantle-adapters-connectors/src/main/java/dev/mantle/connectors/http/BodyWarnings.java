package dev.mantle.connectors.http;

import dev.mantle.connectors.bytes.BytesParamDetector;
import dev.mantle.domain.action.TemplateOutline;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds a {@code body} that will probably not be sent as its author expects. */
final class BodyWarnings {
    private static final Pattern LOOKS_LIKE_JSON = Pattern.compile("\\s*(\\[\\s*)?[\\[{]\\s*\"");

    private BodyWarnings() {}

    static List<String> of(Map<String, @Nullable Object> params) {
        if (BytesParamDetector.givesBytes(params.get("body"))) {
            return List.of("this body is sent as Base64 text; give it as body_base64 to send the bytes");
        }
        if (!(params.get("body") instanceof TemplateOutline body) || !body.hasData()) {
            return List.of();
        }
        String text = body.withMarker('x');
        Optional<String> type = contentTypeIn(params.get("headers"));
        if (type.equals(Optional.of("")) && LOOKS_LIKE_JSON.matcher(text).lookingAt()) {
            return List.of("this body looks like JSON, but is sent as text/plain, with its values not escaped;"
                    + " write it as a map, or set the header Content-Type: application/json");
        } else if (type.orElse("").contains("urlencoded")
                && text.contains("=")
                && !body.source().contains("urlEncode")) {
            return List.of("a value in this body is not percent-encoded, so it can add fields; give them in form");
        }
        return List.of();
    }

    /** An empty string if there is no such header, and nothing if it is known only at run time. */
    private static Optional<String> contentTypeIn(@Nullable Object headers) {
        if (!(headers instanceof Map<?, ?> map)) {
            return headers == null ? Optional.of("") : Optional.empty();
        }
        for (Map.Entry<?, ?> header : map.entrySet()) {
            if ("content-type".equalsIgnoreCase(String.valueOf(header.getKey()))) {
                return header.getValue() instanceof String type ? Optional.of(type) : Optional.empty();
            }
        }
        return Optional.of("");
    }
}
