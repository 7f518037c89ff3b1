package dev.mantle.application.expression;

import dev.mantle.domain.expression.ExpressionException;
import java.util.ArrayList;
import java.util.List;

/**
 * A text cut at its placeholders.
 *
 * @param texts what stands before, between and after the placeholders: one more than there are of those
 * @param sources what stands between each pair of double braces
 */
record PlaceholderText(List<String> texts, List<String> sources) {
    static PlaceholderText in(String text) {
        List<String> texts = new ArrayList<>();
        List<String> sources = new ArrayList<>();
        int at = 0;
        for (int open = text.indexOf("{{"); open >= 0; open = text.indexOf("{{", at)) {
            int close = closeOf(text, open);
            texts.add(text.substring(at, open));
            sources.add(text.substring(open + 2, close));
            at = close + 2;
        }
        texts.add(text.substring(at));
        return new PlaceholderText(texts, sources);
    }

    boolean isWhole() {
        return sources.size() == 1 && texts.get(0).isBlank() && texts.get(1).isBlank();
    }

    private static int closeOf(String text, int open) {
        int depth = 0;
        int commentEnd = 0;
        int at = open + 2;
        while (at < text.length()) {
            char c = text.charAt(at);
            if (depth == 0 && text.startsWith("}}", at)) {
                return at;
            } else if (at < commentEnd) {
                at++;
            } else if (LiteralScanner.isQuote(c)) {
                at = LiteralScanner.endOfQuoted(text, at);
            } else if (text.startsWith("//", at)) {
                commentEnd = LiteralScanner.endOfLine(text, at);
            } else {
                depth = Math.max(0, depth + (c == '{' ? 1 : 0) - (c == '}' ? 1 : 0));
                at++;
            }
        }
        throw new ExpressionException("the placeholder " + CelExpression.quoteForMessage(text.substring(open))
                + " is not closed; check its quotes and end it with }}, or use {{ '{{' }} to write two braces");
    }
}
