package dev.mantle.cli.command;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.value.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The value of an option that is written as {@code NAME=VALUE}. */
public record NameValuePair(String name, String value) {
    public static NameValuePair parse(String text) {
        int sign = text.indexOf('=');
        if (sign < 1) {
            throw new InvalidInputException("\"" + Text.abridge(text, 40) + "\" must be a name, = and a value");
        }
        return new NameValuePair(text.substring(0, sign), text.substring(sign + 1));
    }

    /** The last value for a name counts. */
    public static Map<String, String> toMap(List<NameValuePair> pairs) {
        Map<String, String> values = new LinkedHashMap<>();
        pairs.forEach(pair -> values.put(pair.name(), pair.value()));
        return values;
    }
}
