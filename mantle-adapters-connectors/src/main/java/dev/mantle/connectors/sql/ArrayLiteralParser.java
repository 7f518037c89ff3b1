package dev.mantle.connectors.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads an array as the server writes it. The driver's own reader would convert times by this machine's zone. */
final class ArrayLiteralParser {
    private final String text;
    private final char delimiter;
    private final Function<String, @Nullable Object> element;
    private int at;

    ArrayLiteralParser(String text, char delimiter, Function<String, @Nullable Object> element) {
        this.text = text;
        this.delimiter = delimiter;
        this.element = element;
        this.at = text.indexOf('{');
    }

    List<@Nullable Object> read() {
        List<@Nullable Object> items = new ArrayList<>();
        at++;
        while (text.charAt(at) != '}') {
            items.add(text.charAt(at) == '{' ? read() : text.charAt(at) == '"' ? quoted() : bare());
            at += text.charAt(at) == delimiter ? 1 : 0;
        }
        at++;
        return items;
    }

    private @Nullable Object quoted() {
        StringBuilder item = new StringBuilder();
        for (at++; text.charAt(at) != '"'; at++) {
            at += text.charAt(at) == '\\' ? 1 : 0;
            item.append(text.charAt(at));
        }
        at++;
        return element.apply(item.toString());
    }

    private @Nullable Object bare() {
        int start = at;
        while (text.charAt(at) != delimiter && text.charAt(at) != '}') {
            at++;
        }
        String item = text.substring(start, at);
        return item.equals("NULL") ? null : element.apply(item);
    }
}
