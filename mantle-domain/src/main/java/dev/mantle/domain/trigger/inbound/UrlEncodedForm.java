package dev.mantle.domain.trigger.inbound;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.charset.TextDecoder;
import dev.mantle.domain.value.PercentCodec;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads {@code application/x-www-form-urlencoded}, in a body or a query. */
public final class UrlEncodedForm {
    /** Browsers fill a field of this name with the charset in which they send the form. */
    public static final String CHARSET_FIELD = "_charset_";

    private static final int MAX_FIELDS = 10_000;
    private static final Pattern PAIR = Pattern.compile("[^&]++");
    private static final Pattern CHARSET = Pattern.compile("(?:^|&)" + CHARSET_FIELD + "=([\\w.:-]++)");

    private UrlEncodedForm() {}

    /**
     * The values of each name, in order.
     *
     * @param labelled the charset of the content type. Without one, or a {@code _charset_} field, each value is UTF-8 if
     *     it is valid as that, and otherwise Windows-1252.
     */
    public static Map<String, List<String>> read(byte[] form, Optional<TextDecoder> labelled) {
        // One character for each byte, since an escape and the plain byte after it may be halves of one character.
        String bytes = new String(form, StandardCharsets.ISO_8859_1).trim();
        Optional<TextDecoder> charset = labelled.or(() ->
                CHARSET.matcher(bytes).results().findFirst().flatMap(field -> TextDecoder.forLabel(field.group(1))));
        Map<String, List<String>> fields = new LinkedHashMap<>();
        Matcher pair = PAIR.matcher(bytes);
        for (int count = 1; pair.find(); count++) {
            checkFieldCount(count);
            String[] parts = pair.group().split("=", 2);
            fields.computeIfAbsent(decode(parts[0], charset), name -> new ArrayList<>())
                    .add(parts.length == 1 ? "" : decode(parts[1], charset));
        }
        return fields;
    }

    public static void checkFieldCount(int count) {
        if (count > MAX_FIELDS) {
            throw new InvalidInputException("the form has more than the limit of " + MAX_FIELDS + " fields");
        }
    }

    private static String decode(String encoded, Optional<TextDecoder> charset) {
        return BodyText.decodeField(
                PercentCodec.decodeBytes(encoded.replace('+', ' ').getBytes(StandardCharsets.ISO_8859_1)), charset);
    }
}
