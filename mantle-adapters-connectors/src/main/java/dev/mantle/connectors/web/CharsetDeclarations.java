package dev.mantle.connectors.web;

import java.nio.charset.Charset;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds a charset by its declaration. */
public final class CharsetDeclarations {
    private static final Pattern DECLARATION =
            Pattern.compile("(?i)(?:charset|encoding)\\s*=\\s*[\"']?([a-z0-9][\\w.:-]*)");

    private CharsetDeclarations() {}

    /** The charset that a content type, an XML declaration or an HTML meta tag names, if this JVM has it. */
    public static Optional<Charset> declaredIn(String text) {
        return labelIn(text).filter(Charset::isSupported).map(Charset::forName);
    }

    /** The name that such a declaration gives. */
    public static Optional<String> labelIn(String text) {
        Matcher declaration = DECLARATION.matcher(text);
        return declaration.find() ? Optional.of(declaration.group(1)) : Optional.empty();
    }
}
