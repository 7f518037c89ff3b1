package dev.mantle.connectors.http;

import dev.mantle.domain.action.Fragment;
import dev.mantle.domain.value.Json;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A {@code body} with values placed in its text. How they are escaped depends on the Content-Type, another param. */
record BodyTemplate(List<Fragment> fragments) {
    private static final Pattern JSON_TYPE =
            Pattern.compile("(?is)[^;]*[/+-](nd)?json(l|lines|-seq|-\\d\\.\\d)?\\s*(;.*)?");

    static Object join(List<Fragment> fragments) {
        BodyTemplate body = new BodyTemplate(fragments);
        return fragments.size() > 1 && fragments.stream().anyMatch(Fragment::data) ? body : body.toString();
    }

    static boolean isJson(String contentType) {
        return JSON_TYPE.matcher(contentType).matches();
    }

    /** In JSON, a value inside a string literal is escaped. Any other value is placed as it is. */
    String render(String contentType, Json json) {
        if (!isJson(contentType)) {
            return toString();
        }
        StringBuilder body = new StringBuilder();
        boolean inString = false;
        boolean afterBackslash = false;
        for (Fragment fragment : fragments) {
            String text = fragment.text();
            if (fragment.data() && inString) {
                String quoted = json.write(text);
                // A backslash just before the value would otherwise undo the escaping of its first character.
                text = (afterBackslash ? "\\" : "") + quoted.substring(1, quoted.length() - 1);
            }
            for (int i = 0; i < text.length(); i++) {
                inString ^= text.charAt(i) == '"' && !afterBackslash;
                afterBackslash = text.charAt(i) == '\\' && !afterBackslash;
            }
            body.append(text);
        }
        return body.toString();
    }

    @Override
    public String toString() {
        return fragments.stream().map(Fragment::text).collect(Collectors.joining());
    }
}
