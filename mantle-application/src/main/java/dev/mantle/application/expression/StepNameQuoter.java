package dev.mantle.application.expression;

import dev.mantle.domain.expression.VariableReference;
import java.util.Set;
import java.util.regex.Pattern;

/** Puts CEL's backquotes round the field names that it would otherwise read as a subtraction or a keyword. */
final class StepNameQuoter {
    private static final Set<String> KEYWORDS = Set.of("in", "true", "false", "null");
    private static final Pattern STEP_FIELD = Pattern.compile("\\s*\\.\\??(output|status|error)\\b");

    private static final String TWO_VARIABLE_MACRO = "(all|exists|exists_one|existsOne|transform\\w+)";

    private final String source;
    private final Set<String> steps;
    private final StringBuilder quoted = new StringBuilder();

    /** The names of the selection that is being read, such as {@code steps.a.output}. */
    private String path = "";

    private StepNameQuoter(String source, Set<String> steps) {
        this.source = source;
        this.steps = steps;
    }

    static String quote(String source, Set<String> steps) {
        return new StepNameQuoter(source, steps).rewrite();
    }

    private String rewrite() {
        boolean afterDot = false;
        int at = 0;
        while (at < source.length()) {
            char c = source.charAt(at);
            if (LiteralScanner.isWord(c)) {
                at = name(at, afterDot && !Character.isDigit(c));
                afterDot = false;
                continue;
            }
            int end = at + 1;
            if (source.startsWith("//", at)) {
                end = LiteralScanner.endOfLine(source, at);
            } else if (c == '.') {
                afterDot = true;
            } else if (!Character.isWhitespace(c) && !(afterDot && c == '?')) {
                end = LiteralScanner.isQuote(c) ? LiteralScanner.endOfQuoted(source, at) : end;
                afterDot = false;
                path = "";
            }
            quoted.append(source, at, end);
            at = end;
        }
        return quoted.toString();
    }

    private int name(int start, boolean isField) {
        int end = isField ? endOfField(start) : endOfWord(start);
        String name = source.substring(start, end);
        quoted.append(isField && (name.contains("-") || KEYWORDS.contains(name)) ? "`" + name + "`" : name);
        path = isField ? path.substring(Math.max(0, path.lastIndexOf('.'))) + "." + name : name;
        return end;
    }

    private int endOfField(int start) {
        int wordEnd = endOfWord(start);
        int runEnd = wordEnd;
        while (runEnd < source.length() && source.charAt(runEnd) == '-') {
            runEnd = endOfWord(runEnd + 1);
        }
        if (runEnd == wordEnd) {
            return wordEnd;
        }
        // A step is never a number, so nothing can be subtracted from it.
        if ((path.equals(VariableReference.STEPS) && !isBound(VariableReference.STEPS))
                || path.endsWith(".output.steps")) {
            return runEnd;
        }
        String run = source.substring(start, runEnd);
        String last = run.substring(run.lastIndexOf('-') + 1);
        boolean readAsStep =
                STEP_FIELD.matcher(source).region(runEnd, source.length()).lookingAt();
        boolean endsInWord = !last.isEmpty() && !Character.isDigit(last.charAt(0));
        boolean isName =
                steps.contains(run) ? readAsStep || (endsInWord && !isBound(last)) : readAsStep && !isBound(last);
        return isName ? runEnd : wordEnd;
    }

    /** Whether a macro such as {@code map(name, ...)} makes this a variable. */
    private boolean isBound(String name) {
        return Pattern.compile("\\.(\\w+\\(|" + TWO_VARIABLE_MACRO + "\\(\\s*\\w+\\s*,)\\s*" + name + "\\s*,")
                .matcher(source)
                .find();
    }

    private int endOfWord(int start) {
        int end = start;
        while (end < source.length() && LiteralScanner.isWord(source.charAt(end))) {
            end++;
        }
        return end;
    }
}
