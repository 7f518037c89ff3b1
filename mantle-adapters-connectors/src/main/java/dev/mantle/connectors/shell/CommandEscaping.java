package dev.mantle.connectors.shell;

import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.action.Escaping;
import dev.mantle.domain.action.Fragment;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Replaces each value in a command with a variable, which the shell expands but never parses. */
final class CommandEscaping implements Escaping {
    @Override
    public Object join(List<Fragment> fragments) {
        Iterator<QuotingContext> places = contextsIn(fragments).iterator();
        StringBuilder script = new StringBuilder();
        StringBuilder shown = new StringBuilder();
        Map<String, String> values = new LinkedHashMap<>();
        for (Fragment fragment : fragments) {
            if (!fragment.data()) {
                script.append(fragment.text());
                shown.append(fragment.text());
                continue;
            }
            QuotingContext place = places.next();
            if (place == QuotingContext.COMMENT) {
                // Without it, a backslash before the value could come to stand at the end of the line.
                script.append(' ');
                continue;
            }
            if (place != QuotingContext.SINGLE) {
                keepDollarLiteral(script);
                keepDollarLiteral(shown);
            }
            String name = "STEP_VALUE_" + (values.size() + 1);
            values.put(name, fragment.text());
            script.append(place.expansionOf(name));
            shown.append(place.literal(fragment.text()));
        }
        return new ShellCommand(script.toString(), values, shown.toString());
    }

    @Override
    public Optional<String> check(List<Fragment> fragments) {
        try {
            contextsIn(fragments);
            return Optional.empty();
        } catch (ActionException refused) {
            return Optional.of(refused.getMessage());
        }
    }

    private static List<QuotingContext> contextsIn(List<Fragment> fragments) {
        StringBuilder outline = new StringBuilder();
        for (Fragment fragment : fragments) {
            if (fragment.text().indexOf('\0') >= 0) {
                throw ActionException.permanent("a command cannot hold a NUL character; pass such data in stdin");
            }
            outline.append(fragment.data() ? String.valueOf(ShellScanner.VALUE) : fragment.text());
        }
        if (outline.toString().strip().equals(String.valueOf(ShellScanner.VALUE))) {
            throw ActionException.permanent(
                    "a command that is one placeholder would run data as code; write {{ raw(…) }} if that is meant, or use args");
        }
        return ShellScanner.contextsIn(outline.toString());
    }

    /** In {@code "costs ${{ price }}"} the dollar sign is text, and must not join the expansion that follows it. */
    private static void keepDollarLiteral(StringBuilder text) {
        int dollars = 0;
        while (dollars < text.length() && text.charAt(text.length() - 1 - dollars) == '$') {
            dollars++;
        }
        int backslashes = 0;
        while (dollars + backslashes < text.length()
                && text.charAt(text.length() - 1 - dollars - backslashes) == '\\') {
            backslashes++;
        }
        if (dollars > 0 && (dollars - backslashes % 2) % 2 == 1) {
            text.insert(text.length() - 1, '\\');
        }
    }
}
