package dev.mantle.application.format.yaml;

import dev.mantle.domain.value.NameSuggestions;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Suggests Mantle's word for one that is misspelt, or that people know from other tools. */
public final class KeySuggestions {
    private static final Map<String, List<String>> SYNONYMS = Map.ofEntries(
            Map.entry("name", List.of("id")),
            Map.entry("steps", List.of("tasks", "jobs")),
            Map.entry("triggers", List.of("on", "schedule")),
            Map.entry("action", List.of("uses", "run", "type")),
            Map.entry("params", List.of("parameters", "args")),
            Map.entry("depends_on", List.of("needs", "after", "requires")),
            Map.entry("if", List.of("when", "condition")),
            Map.entry("for_each", List.of("loop", "with_items")),
            Map.entry("retry", List.of("retries")),
            Map.entry("max_attempts", List.of("attempts", "retries", "max_retries")),
            Map.entry("initial_delay", List.of("delay")),
            Map.entry("schedule", List.of("cron")),
            Map.entry("cron", List.of("schedule")),
            Map.entry("string", List.of("str", "text")),
            Map.entry("integer", List.of("int")),
            Map.entry("number", List.of("float", "double")),
            Map.entry("boolean", List.of("bool")),
            Map.entry("list", List.of("array")),
            Map.entry("object", List.of("map", "dict")));

    private KeySuggestions() {}

    /** Returns {@code ; did you mean "x"?}, or an empty string. */
    public static String didYouMean(String unknown, Collection<String> known) {
        String word = unknown.toLowerCase(Locale.ROOT);
        return NameSuggestions.didYouMean(
                known.stream()
                        .filter(ours -> SYNONYMS.getOrDefault(ours, List.of()).contains(word))
                        .findFirst()
                        .orElse(unknown),
                known);
    }
}
