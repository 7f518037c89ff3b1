package dev.mantle.connectors.shell;

import com.code_intelligence.jazzer.api.FuzzedDataProvider;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes shell commands, mostly well-formed, that name no program and no file. They call only "p" and "r". */
final class HarmlessCommands {
    static final String PLACEHOLDER = "%value%";

    private static final int MAX_DEPTH = 5;
    private static final Pattern SYMBOL = Pattern.compile("[CWTX]");

    /** Commands, words, text in quotes and stray syntax. The first form of each ends the nesting. */
    private static final Map<String, List<String>> FORMS = Map.of(
            "C",
            List.of(
                    "p " + PLACEHOLDER,
                    "p W",
                    "p W W",
                    "C; C",
                    "C\nC",
                    "C #XT\nC",
                    "(C)",
                    "( C\n)",
                    "{ C\n}",
                    "case a in a) C;; esac",
                    "case W in (a) C;; b) C\nesac",
                    "if :; then C\nfi",
                    "for c in W; do C\ndone",
                    "r <<E\nT\nE\nC",
                    "r <<E\nT\\\nE\nC\nE\nC",
                    "r <<-E; C\n\tT\n\tE\n:",
                    "r <<'E' W\nX\nE\nC",
                    "r <<E <<F\nT\nE\nT\nF\n:",
                    "p \\\nW"),
            "W",
            List.of(
                    PLACEHOLDER,
                    "a",
                    "WW",
                    "'T'",
                    "\"T\"",
                    "$(C)",
                    "$(C\n)",
                    "W\\\nW",
                    "`p a`",
                    "${b:-W}",
                    "${b#W}",
                    "$((1))",
                    "\\X",
                    "$",
                    "case",
                    "esac",
                    "X"),
            "T",
            List.of(PLACEHOLDER, "a", "TT", "T T", "$(C)", "${b:-T}", "\\X", "$", "\n", "X"),
            "X",
            List.of("a", "'", "\"", "\\", "`", "#", "$", "(", ")", "{", "}", "\n", "\\\n", ";", " ", "E"));

    private HarmlessCommands() {}

    static String from(FuzzedDataProvider data) {
        return expand("C", 0, data) + "\np " + PLACEHOLDER;
    }

    private static String expand(String symbol, int depth, FuzzedDataProvider data) {
        List<String> forms = FORMS.get(symbol);
        String form = depth == MAX_DEPTH ? forms.get(0) : data.pickValue(forms);
        return SYMBOL.matcher(form)
                .replaceAll(inner -> Matcher.quoteReplacement(expand(inner.group(), depth + 1, data)));
    }
}
