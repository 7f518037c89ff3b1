package dev.mantle.connectors.bytes;

import dev.mantle.domain.action.TemplateOutline;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Recognizes a param that is meant as bytes. Bytes leave an expression as Base64 text, so they need decoding. */
public final class BytesParamDetector {
    private static final Pattern PLACEHOLDER = Pattern.compile("(?s)\\s*\\{\\{\\s*(.*?)\\s*}}\\s*");
    private static final Pattern BYTES = Pattern.compile(
            "(?s)(base64\\s*\\.\\s*decode|bytes)\\s*\\(.*\\)|[bB][rR]?(['\"]).*\\2|[\\w.\\[\\]?-]+[._](body|payload|content|stdout|stderr)_base64");

    private BytesParamDetector() {}

    /** Whether a param, as validation sees it, is one placeholder that gives bytes or one of Mantle's Base64 fields. */
    public static boolean givesBytes(@Nullable Object written) {
        if (!(written instanceof TemplateOutline outline)) {
            return false;
        }
        Matcher placeholder = PLACEHOLDER.matcher(outline.source());
        return placeholder.matches()
                && outline.withMarker('x').strip().length() == 1
                && BYTES.matcher(placeholder.group(1)).matches();
    }
}
