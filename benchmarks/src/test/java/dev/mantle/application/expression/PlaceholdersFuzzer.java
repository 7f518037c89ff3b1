package dev.mantle.application.expression;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.api.FuzzedDataProvider;
import dev.mantle.application.format.json.JacksonJson;
import dev.mantle.domain.expression.ExpressionException;
import dev.mantle.domain.expression.ExpressionParser;
import dev.mantle.domain.expression.ExpressionScope;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;

public final class PlaceholdersFuzzer {
    private static final ExpressionParser EXPRESSIONS = new CelExpressions(new JacksonJson());
    private static final List<String> QUOTES = List.of("'", "\"", "'''", "\"\"\"");

    private PlaceholdersFuzzer() {}

    public static void fuzzerTestOneInput(FuzzedDataProvider data) {
        if (data.consumeBoolean()) {
            anyTextIsRefusedOrCutWithoutLoss(data.consumeRemainingAsString());
        } else {
            literalsAndValuesComeOutAsTheyAre(data);
        }
    }

    private static void anyTextIsRefusedOrCutWithoutLoss(String text) {
        try {
            PlaceholderText cut = PlaceholderText.in(text);
            StringBuilder joined = new StringBuilder(cut.texts().get(0));
            for (int i = 0; i < cut.sources().size(); i++) {
                joined.append("{{")
                        .append(cut.sources().get(i))
                        .append("}}")
                        .append(cut.texts().get(i + 1));
            }
            assertThat(joined.toString()).isEqualTo(text);
            render(text, "value");
        } catch (ExpressionException refused) {
            assertThat(refused.getMessage()).isNotBlank();
        }
    }

    private static void literalsAndValuesComeOutAsTheyAre(FuzzedDataProvider data) {
        String value = data.consumeString(20);
        StringBuilder text = new StringBuilder("<");
        StringBuilder expected = new StringBuilder("<");
        for (int count = data.consumeInt(1, 4); count > 0; count--) {
            String content =
                    new String(data.consumeString(20).getBytes(StandardCharsets.UTF_8), StandardCharsets.UTF_8);
            String literal = literal(content, data.pickValue(QUOTES), data.consumeBoolean());
            String between = data.consumeString(10).replace('{', '(');
            String comment = data.consumeAsciiString(10).replaceAll("[}\r\n]", "");
            String source = data.pickValue(List.of(
                    literal + " + x",
                    "{'k': {'k': " + literal + "}}.k.k + x",
                    "{" + literal + ": " + literal + " + x}[" + literal + "]",
                    literal + " //" + comment + "\n + x"));
            text.append("{{ ").append(source).append("}}").append(between);
            expected.append(content).append(value).append(between);
        }
        assertThat(render(text.toString(), value)).as("%s", text).isEqualTo(expected.toString());
    }

    private static String literal(String content, String quote, boolean raw) {
        String mark = quote.substring(0, 1);
        // cel-java itself often refuses a raw string that ends in a backslash.
        if (raw
                && !content.endsWith("\\")
                && !content.contains(mark)
                && !content.contains("\n")
                && !content.contains("\r")) {
            return "r" + quote + content + quote;
        }
        return quote
                + content.replace("\\", "\\\\")
                        .replace(mark, "\\" + mark)
                        .replace("\n", "\\n")
                        .replace("\r", "\\r")
                + quote;
    }

    private static Object render(String text, String value) {
        return EXPRESSIONS
                .parseText(text, Set.of("a-b"))
                .evaluate(new ExpressionScope(Map.of("x", value), Instant.EPOCH));
    }
}
