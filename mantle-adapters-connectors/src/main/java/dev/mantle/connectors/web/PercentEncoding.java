package dev.mantle.connectors.web;

import dev.mantle.domain.value.PercentCodec;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Percent-encodes text for the parts of a URL. */
public final class PercentEncoding {
    private static final Pattern STRAY_PERCENT = Pattern.compile("%(?!\\p{XDigit}{2})");

    private PercentEncoding() {}

    /** Encodes every reserved character. */
    public static String component(String text) {
        return PercentCodec.encode(text, "");
    }

    /** Fields as a query, or as the body of a form. */
    public static String form(Map<String, String> fields) {
        return fields.entrySet().stream()
                .map(field -> component(field.getKey()) + "=" + component(field.getValue()))
                .collect(Collectors.joining("&"));
    }

    public static String path(String text) {
        return PercentCodec.encode(text, "/");
    }

    /** Encodes only the characters that are illegal in a path or a query, and keeps existing escapes. */
    static String encodeIllegal(String written) {
        return PercentCodec.encode(encodeStrayPercents(written), "%/?:@!$&'()*+,;=");
    }

    private static String encodeStrayPercents(String text) {
        return STRAY_PERCENT.matcher(text).replaceAll("%25");
    }
}
