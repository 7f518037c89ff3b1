package dev.mantle.application.language.yaml;

import java.util.List;
import java.util.regex.Pattern;

/** Tells what kind of YAML a text is without parsing it, since another tool's may have tags or several documents. */
public final class Outline {
    private static final Pattern TOP_KEY = Pattern.compile("(?m)^[\"']?([\\w.-]++)[\"']?\\h*+:");

    private Outline() {}

    /** The keys that start a line. */
    public static List<String> topKeys(String text) {
        return TOP_KEY.matcher(text)
                .results()
                .map(key -> key.group(1))
                .distinct()
                .toList();
    }
}
