package dev.mantle.cli.terminal;

import java.util.regex.Pattern;

/** Removes passwords from messages that quote an argument or a value, which may be a misplaced database URL. */
public final class PasswordRedactor {
    private static final Pattern IN_URL = Pattern.compile("(?i)(postgres(?:ql)?://[^:/\\s]{0,200}:).*@");
    private static final Pattern IN_OPTION = Pattern.compile("(?i)(password=)[^&\\s'\"]+");

    private PasswordRedactor() {}

    public static String hide(String text) {
        return IN_OPTION.matcher(IN_URL.matcher(text).replaceAll("$1***@")).replaceAll("$1***");
    }
}
