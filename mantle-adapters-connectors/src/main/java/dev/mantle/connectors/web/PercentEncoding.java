package dev.mantle.connectors.web;

import dev.mantle.domain.value.PercentCodec;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes text for a place in a URL. */
public final class PercentEncoding {
    private static final Pattern STRAY_PERCENT = Pattern.compile("%(?!\\p{XDigit}{2})");

    private PercentEncoding() {}

    /** Text that can mean nothing but itself. */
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

    /** A path and a query as someone wrote them, with only what a URL cannot hold encoded. */
    static String encodeIllegal(String written) {
        return PercentCodec.encode(encodeStrayPercents(written), "%/?:@!$&'()*+,;=");
    }

    private static String encodeStrayPercents(String text) {
        return STRAY_PERCENT.matcher(text).replaceAll("%25");
    }
}
