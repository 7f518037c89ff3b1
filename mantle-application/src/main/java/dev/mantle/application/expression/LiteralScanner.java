package dev.mantle.application.expression;

/** Finds the ends of string literals and comments in an expression. */
final class LiteralScanner {
    private LiteralScanner() {}

    static boolean isQuote(char c) {
        return c == '\'' || c == '"' || c == '`';
    }

    static boolean isWord(char c) {
        return c == '_' || (c < 0x80 && Character.isLetterOrDigit(c));
    }

    /** The index after the literal whose opening quote is at {@code start}, or the text's length if it never ends. */
    static int endOfQuoted(String text, int start) {
        String one = text.substring(start, start + 1);
        String quote = text.startsWith(one.repeat(3), start) ? one.repeat(3) : one;
        boolean raw = hasRawPrefix(text, start);
        int at = start + quote.length();
        while (at < text.length() && !text.startsWith(quote, at)) {
            at += !raw && text.charAt(at) == '\\' ? 2 : 1;
        }
        return Math.min(text.length(), at + quote.length());
    }

    /** The expression with the content of its string literals removed. */
    static String withEmptyLiterals(String source) {
        StringBuilder code = new StringBuilder();
        int at = 0;
        while (at < source.length()) {
            char c = source.charAt(at);
            code.append(c);
            at = isQuote(c) ? endOfQuoted(source, at) : at + 1;
        }
        return code.toString();
    }

    static int endOfLine(String text, int start) {
        int end = text.indexOf('\n', start);
        return end < 0 ? text.length() : end;
    }

    private static boolean hasRawPrefix(String text, int quote) {
        return text.regionMatches(true, quote - 1, "r", 0, 1) || text.regionMatches(true, quote - 2, "rb", 0, 2);
    }
}
