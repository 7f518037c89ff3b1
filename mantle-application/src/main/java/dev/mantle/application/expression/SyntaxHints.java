package dev.mantle.application.expression;

import dev.mantle.domain.value.NameSuggestions;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Suggests the CEL for syntax from Jinja, Python and JavaScript, and for characters pasted from a web page. */
final class SyntaxHints {
    private static final List<Map.Entry<Pattern, String>> SYNTAX = List.of(
            hint("[\\p{Zs}&&[^ ]]", "it holds a no-break space, as copied text often does; type a plain one"),
            hint("[‘’“”]", "write straight quotes"),
            hint("\\?\\?", "write default(value, fallback)"),
            hint("=>", "a macro is written like items.map(x, x.name)"),
            hint("(?<!\\|)\\|(?!\\|)", "there are no filters; call a function, as in name.toUpper()"),
            hint("==(=)|(?<![=!<>])=(?!=)", "compare with == or !="),
            hint("(?<![\\w.-])(and|or|not)\\s", "and, or and not are written &&, || and !"));
    private static final Map<String, String> FUNCTIONS = Map.ofEntries(
            Map.entry("len", "size"),
            Map.entry("length", "size"),
            Map.entry("str", "toString"),
            Map.entry("upper", "toUpper"),
            Map.entry("toUpperCase", "toUpper"),
            Map.entry("lower", "toLower"),
            Map.entry("toLowerCase", "toLower"),
            Map.entry("strip", "trim"),
            Map.entry("includes", "contains"),
            Map.entry("any", "exists"),
            Map.entry("some", "exists"),
            Map.entry("every", "all"),
            Map.entry("min", "math.least"),
            Map.entry("max", "math.greatest"),
            Map.entry("abs", "math.abs"),
            Map.entry("round", "math.round"),
            Map.entry("toJSON", "jsonEncode"),
            Map.entry("fromJSON", "jsonDecode"));

    private SyntaxHints() {}

    /** What to add to the message about an expression that does not parse. */
    static String forSyntaxError(String source) {
        String code = LiteralScanner.withEmptyLiterals(source);
        return SYNTAX.stream()
                .filter(habit -> habit.getKey().matcher(code).find())
                .findFirst()
                .map(habit -> "; " + habit.getValue())
                .orElse("");
    }

    static String forUnknownFunction(String name, Collection<String> known) {
        return NameSuggestions.didYouMean(FUNCTIONS.getOrDefault(name, name), known);
    }

    private static Map.Entry<Pattern, String> hint(String regex, String advice) {
        return Map.entry(Pattern.compile(regex), advice);
    }
}
