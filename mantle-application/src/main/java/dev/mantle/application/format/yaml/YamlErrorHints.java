package dev.mantle.application.format.yaml;

import static java.util.Objects.requireNonNullElse;

import dev.mantle.domain.value.NameSuggestions;
import dev.mantle.domain.workflow.InvalidFileException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.reader.ReaderException;

/** Names the cause of the mistakes that people commonly make in YAML, where the parser names only the symptom. */
final class YamlErrorHints {
    static final String TAG = "a value that starts with ! is read as a YAML tag; put it in quotes";

    private static final String STAR =
            "a value that starts with * is read as a YAML alias; put it in quotes, as in \"*/5 * * * *\"";
    private static final String BRACES =
            "an unquoted {{ is read as a YAML map; put the whole value in quotes, as in \"{{ inputs.x }}\"";

    private static final String ODD_SPACE =
            "a no-break space stands where YAML needs a plain one, as copied text often has; type the space again";
    private static final Pattern BEFORE_ODD_SPACE = Pattern.compile("[ -]*+(?:[\\w\"'-]++:)?(?=[\\p{Zs}&&[^ ]])");

    private final String file;
    private final String text;
    private final ProblemCollector problems;
    private final Set<Integer> explainedLines = new HashSet<>();
    private List<String> lines = List.of();

    YamlErrorHints(String file, String text, ProblemCollector problems) {
        this.file = file;
        this.text = text;
        this.problems = problems;
    }

    void unquotedPlaceholder(SourcePosition at, String path) {
        explainedLines.add(at.line());
        problems.error(at, BRACES, path);
    }

    /** Looks at an unquoted scalar for what a web page or a word processor leaves, and YAML would take as text. */
    void checkUnquoted(String value, SourcePosition at, String path) {
        if (value.chars().anyMatch(c -> c != ' ' && Character.getType(c) == Character.SPACE_SEPARATOR)) {
            Optional<SourcePosition> space = oddSpaceOn(at.line());
            if (space.isPresent()) {
                throw problems.fatal(space.get(), ODD_SPACE, "");
            }
        }
        if (value.length() > 1
                && "“‘„".indexOf(value.charAt(0)) >= 0
                && "”’“".indexOf(value.charAt(value.length() - 1)) >= 0) {
            problems.warning(
                    at, "curly quotes are part of the text; use straight ones, around them if they are meant", path);
        }
    }

    InvalidFileException unknownAlias(String anchor, SourcePosition at, Set<String> anchors) {
        String message = "no anchor " + DocumentField.quote(anchor) + " ends before this alias"
                + NameSuggestions.didYouMean(anchor, anchors);
        return problems.fatal(at, startsLikeCron(from(at)) ? STAR : message, "");
    }

    InvalidFileException explain(RuntimeException error) {
        if (error instanceof MarkedYAMLException marked && marked.getProblemMark() != null) {
            return explainAt(at(marked.getProblemMark()), marked);
        } else if (error instanceof ReaderException bad) {
            return problems.fatal(
                    SourcePosition.after(file, text.substring(0, Math.max(0, text.indexOf(bad.getCodePoint())))),
                    "the character U+%04X cannot stand in YAML; remove it, or write it as an escape in double quotes"
                            .formatted(bad.getCodePoint()),
                    "");
        }
        return problems.fatal(SourcePosition.of(file), "invalid YAML: " + error.getMessage(), "");
    }

    /** The text between two positions, if they are on one line. */
    String between(SourcePosition start, SourcePosition end) {
        String rest = from(start);
        return start.line() == end.line()
                ? rest.substring(0, rest.length() - from(end).length())
                : "{{ null }}";
    }

    private InvalidFileException explainAt(SourcePosition at, MarkedYAMLException error) {
        String line = line(at.line());
        String context = requireNonNullElse(error.getContext(), "");
        SourcePosition start = error.getContextMark() == null ? at : at(error.getContextMark());
        int tab = line.indexOf('\t');
        int braces = unquotedBraces(line);
        Optional<SourcePosition> space = oddSpaceOn(at.line() - 1).or(() -> oddSpaceOn(at.line()));
        Optional<SourcePosition> comment = Stream.of(start.line(), at.line() - 1, at.line())
                .filter(number -> line(number).stripLeading().startsWith("//"))
                .findFirst()
                .map(number -> new SourcePosition(file, number, line(number).indexOf("//") + 1));
        if (explainedLines.contains(at.line())) {
            return new InvalidFileException(problems.all());
        } else if (tab >= 0 && line.substring(0, tab).isBlank()) {
            return problems.fatal(
                    new SourcePosition(file, at.line(), tab + 1), "a tab is used to indent; use spaces", "");
        } else if (space.isPresent()) {
            return problems.fatal(space.get(), ODD_SPACE, "");
        } else if (line.stripLeading().startsWith("```")) {
            return problems.fatal(at, "this line is a Markdown code fence; remove both fences", "");
        } else if (comment.isPresent()) {
            return problems.fatal(comment.get(), "// starts no comment; remove it, or use #", "");
        } else if (error.getProblem().contains("cannot start any token") && from(at).matches("[@`%].*")) {
            return problems.fatal(at, "a value cannot start with " + from(at).charAt(0) + "; put it in quotes", "");
        } else if (context.contains("alias") && from(start).startsWith("*")) {
            return problems.fatal(start, STAR, "");
        } else if (context.contains("tag") && from(start).startsWith("!")) {
            return problems.fatal(start, TAG, "");
        } else if (context.contains("quoted scalar") && error.getProblem().contains("unexpected")) {
            return problems.fatal(start, "the quote that opens here is never closed", "");
        } else if (error.getProblem().contains("escape")) {
            return problems.fatal(
                    at,
                    "invalid YAML: in double quotes a backslash starts an escape; double it, or use single quotes",
                    "");
        } else if (error.getProblem().startsWith("mapping values are not allowed")) {
            return problems.fatal(
                    at, "unexpected colon; check this line's indentation, or quote a value that holds \": \"", "");
        } else if (error.getProblem().startsWith("expected <block end>") && braces < 0) {
            return problems.fatal(
                    at,
                    explainUnendedBlock(
                            line.substring(0, line.length() - from(at).length()).strip(), start),
                    "");
        } else if (braces >= 0) {
            return problems.fatal(
                    SourcePosition.after(file, "\n".repeat(at.line() - 1) + line.substring(0, braces)), BRACES, "");
        }
        String where = context.isEmpty() ? "" : " " + context + " that starts on line " + start.line();
        return problems.fatal(at, "invalid YAML: " + error.getProblem() + where, "");
    }

    /** Explains an "expected block end" error, from the text before the error on its line. */
    private static String explainUnendedBlock(String before, SourcePosition block) {
        return before.isEmpty()
                ? "this line is not aligned with the list or map that starts on line " + block.line()
                        + "; check its indentation"
                : "more text follows the closing " + before.charAt(before.length() - 1)
                        + "; put the whole value in quotes of a kind that it does not hold";
    }

    private Optional<SourcePosition> oddSpaceOn(int number) {
        Matcher before = BEFORE_ODD_SPACE.matcher(line(number));
        return before.lookingAt() ? Optional.of(new SourcePosition(file, number, before.end() + 1)) : Optional.empty();
    }

    /** Where a line has two opening braces with no quote open before them, or -1. */
    private static int unquotedBraces(String line) {
        char quote = 0;
        for (int i = 0; i < line.length(); i++) {
            char c = line.charAt(i);
            if (quote != 0) {
                quote = c == quote ? 0 : quote;
            } else if (c == '"' || c == '\'') {
                quote = c;
            } else if (line.startsWith("{{", i)) {
                return i;
            }
        }
        return -1;
    }

    private static boolean startsLikeCron(String rest) {
        return rest.startsWith("*/") || rest.startsWith("* ");
    }

    private String from(SourcePosition at) {
        String line = line(at.line());
        return line.substring(
                line.offsetByCodePoints(0, Math.min(at.column() - 1, line.codePointCount(0, line.length()))));
    }

    private String line(int number) {
        if (lines.isEmpty()) {
            lines = text.lines().toList();
        }
        return number >= 1 && number <= lines.size() ? lines.get(number - 1) : "";
    }

    private SourcePosition at(Mark mark) {
        return new SourcePosition(file, mark.getLine() + 1, mark.getColumn() + 1);
    }
}
