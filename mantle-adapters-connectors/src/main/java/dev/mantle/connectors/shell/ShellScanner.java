package dev.mantle.connectors.shell;

import dev.mantle.domain.action.ActionException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Follows a POSIX shell's quoting through a command, to find the {@link QuotingContext} of each value. */
final class ShellScanner {
    /** Stands for a value in the command's text. */
    static final char VALUE = '\0';

    private static final String SEPARATORS = " \t\n;&|<>()";
    private static final Pattern CASE_WORD = Pattern.compile("(case|esac)(?=[\\s;&|<>)]|$)");
    private static final Pattern COMMAND_START =
            Pattern.compile("(^|[;&|(){!\n]|\\b(then|do|else|if|elif|while|until))[ \t]*\\z");
    private static final Pattern OPERATOR = Pattern.compile("\\$?\\(\\(|\\$[$({\\['\0]|<<");
    private static final Pattern PLAIN_QUOTED = Pattern.compile("'[^'\"}]*+'");
    private static final Pattern NO_ESCAPED_QUOTE = Pattern.compile("'(?:[^'\\\\]++|\\\\[^'])*+'");
    private static final int MAX_DEPTH = 100;

    private final String text;
    private final JoinedCommandLines joined;
    private final BashArithmeticDetector arithmetic;
    private final List<QuotingContext> contexts = new ArrayList<>();
    private final List<List<String>> tokenLists = new ArrayList<>();
    private final Deque<HereDocument> announced = new ArrayDeque<>();
    private int at;
    private int end;
    private int depth;
    private int lineStart;
    private int openBodies;

    private ShellScanner(String text) {
        this.text = text;
        this.joined = new JoinedCommandLines(text);
        this.arithmetic = new BashArithmeticDetector(joined);
        this.end = text.length();
    }

    /** The context of each value. Throws {@link ActionException} if one might not stay one piece of text. */
    static List<QuotingContext> contextsIn(String command) {
        if (command.indexOf(VALUE) < 0) {
            return List.of();
        }
        ShellScanner scanner = new ShellScanner(command);
        scanner.commands(false);
        return scanner.contexts;
    }

    /**
     * The tokens of the command, and of each {@code $(…)} in it, as separate lists. A token is a character, or a whole
     * quotation, expansion or comment. The token of a line break includes the here-documents that follow it.
     */
    static List<List<String>> tokensIn(String command) {
        ShellScanner scanner = new ShellScanner(command);
        scanner.commands(false);
        return scanner.tokenLists;
    }

    /** Reads commands to the end, or to the parenthesis that closes a {@code $(}. */
    private void commands(boolean substituted) {
        int parentheses = 0;
        int cases = 0;
        boolean wordStart = true;
        List<String> tokens = new ArrayList<>();
        tokenLists.add(tokens);
        while (at < end) {
            if (text.startsWith(JoinedCommandLines.CONTINUATION, at)) {
                at += 2;
                continue;
            }
            int start = at;
            char c = text.charAt(at);
            if (wordStart) {
                if (arithmetic.hasValue(at, end, this::startsCommand)) {
                    throw refusal("in arithmetic");
                }
                cases += caseNesting();
            }
            if (c == ')' && substituted && parentheses == 0 && cases <= 0) {
                at++;
                return;
            } else if (c == '#' && wordStart) {
                literalUpTo("\n", QuotingContext.COMMENT);
                refuseDisputedContinuation(start, Math.min(at + 1, end));
            } else if (text.startsWith("((", at)) {
                refuseValuesIn("in arithmetic", () -> enclosed('(', ')', false));
            } else if (text.startsWith("<<<", at)) {
                at += 3;
            } else if (text.startsWith("<<", at)) {
                announceHereDocument();
            } else if (c == '\n') {
                at++;
                hereDocuments();
                lineStart = at;
            } else if (!quotes()) {
                parentheses = Math.max(0, parentheses + (c == '(' ? 1 : 0) - (c == ')' ? 1 : 0));
                piece(QuotingContext.BARE);
            }
            wordStart = SEPARATORS.indexOf(c) >= 0;
            tokens.add(text.substring(start, Math.min(at, text.length())));
        }
    }

    /** The patterns of a {@code case} end in a parenthesis that closes nothing. */
    private int caseNesting() {
        if (!joined.matcher(CASE_WORD, at, end).lookingAt() || !startsCommand()) {
            return 0;
        }
        return text.charAt(at) == 'c' ? 1 : -1;
    }

    private boolean quotes() {
        if (text.charAt(at) == '\'') {
            at++;
            literalUpTo("'", QuotingContext.SINGLE);
        } else if (text.charAt(at) == '"') {
            at++;
            while (at < end && text.charAt(at) != '"') {
                piece(QuotingContext.DOUBLE);
            }
        } else if (text.startsWith("$'", at)) {
            at++;
            refuseLaterValuesUnless(NO_ESCAPED_QUOTE, "after \\' in $'…'");
            refuseValuesIn("in $'…'", () -> escapedUpTo('\''));
        } else {
            return false;
        }
        at++;
        return true;
    }

    /** Reads one character, escape, value or expansion. */
    private void piece(QuotingContext place) {
        if (++depth > MAX_DEPTH) {
            throw refusal("in a command with more than " + MAX_DEPTH + " levels of nesting");
        }
        char c = text.charAt(at);
        if (c != '\\' && isAtSplitOperator()) {
            refuseValuesFrom(at, "after a backslash that continues a line in the middle of an operator");
        }
        if (c == '\\') {
            refuseValuesIn("after a backslash", () -> literalUpTo(at + 2, place));
        } else if (c == '`') {
            refuseValuesIn("between backquotes (write $(…) instead)", () -> escapedUpTo('`'));
            at++;
        } else if (text.startsWith("$$", at)) {
            at += 2;
        } else if (text.startsWith("$((", at)) {
            at++;
            refuseValuesIn("in arithmetic", () -> enclosed('(', ')', false));
        } else if (text.startsWith("$[", at)) {
            at++;
            refuseValuesIn("in arithmetic", () -> enclosed('[', ']', false));
        } else if (text.startsWith("${", at)) {
            at++;
            refuseValuesIn("inside ${…}", () -> enclosed('{', '}', place != QuotingContext.BARE));
        } else if (text.startsWith("$(", at)) {
            at += 2;
            substitution();
        } else {
            literalUpTo(at + 1, place);
        }
        depth--;
    }

    /** A line break in {@code $(…)} starts only the here-documents that were announced there. */
    private void substitution() {
        List<HereDocument> outside = List.copyOf(announced);
        announced.clear();
        commands(true);
        if (!announced.isEmpty()) {
            refuseValuesFrom(at, "after a $(…) that ends before its here-document begins");
        }
        announced.clear();
        announced.addAll(outside);
    }

    /** Reads from an opening bracket to past its partner. */
    private void enclosed(char open, char close, boolean inDoubleQuotes) {
        int level = 1;
        at++;
        while (at < end && level > 0) {
            char c = text.charAt(at);
            if (inDoubleQuotes && c == '\'') {
                refuseLaterValuesUnless(PLAIN_QUOTED, "after a lone ' in \"${…}\"");
                literalUpTo(Math.max(at, text.indexOf('\'', at + 1)) + 1, QuotingContext.DOUBLE);
            } else if ((inDoubleQuotes && c != '"') || !quotes()) {
                level += (c == open && open != '{' ? 1 : 0) - (c == close ? 1 : 0);
                piece(inDoubleQuotes ? QuotingContext.DOUBLE : QuotingContext.BARE);
            }
        }
    }

    private void announceHereDocument() {
        HereDocument document = HereDocument.announcedAt(text, at);
        refuseValuesIn("in a here-document's delimiter", () -> literalUpTo(document.end(), QuotingContext.BARE));
        if (text.startsWith(JoinedCommandLines.CONTINUATION, at)
                || document.delimiter().contains("\n")) {
            refuseValuesFrom(at, "after a here-document whose delimiter is not on the line of its <<");
        }
        announced.add(document);
    }

    private void hereDocuments() {
        List<HereDocument> documents = List.copyOf(announced);
        announced.clear();
        for (HereDocument document : documents) {
            int outerEnd = end;
            end = Math.min(end, document.endOfBody(text, Math.min(at, end)));
            if (document.isJoined(text, end)) {
                refuseValuesFrom(end, "after a here-document whose last line is continued with a backslash");
            }
            if (document.isQuoted()) {
                refuseDisputedContinuation(Math.min(at, end), end);
                refuseValuesIn("in a quoted here-document", () -> literalUpTo(end, QuotingContext.HERE_DOCUMENT));
            }
            openBodies++;
            while (at < end) {
                int start = at;
                piece(QuotingContext.HERE_DOCUMENT);
                // Bash ends the body at its delimiter regardless, whereas dash first reads the expansion to its end.
                if (at >= end && at - start > 1) {
                    refuseValuesFrom(end, "after a here-document whose delimiter stands inside an expansion");
                }
            }
            openBodies--;
            at = end;
            end = outerEnd;
            literalUpTo("\n", QuotingContext.COMMENT);
            at++;
        }
    }

    /** Reads from an opening quote up to the closing one, which a backslash may escape. */
    private void escapedUpTo(char close) {
        at++;
        while (at < end && text.charAt(at) != close) {
            literalUpTo(at + (text.charAt(at) == '\\' ? 2 : 1), QuotingContext.BARE);
        }
    }

    private void literalUpTo(String close, QuotingContext place) {
        int found = text.indexOf(close, at);
        literalUpTo(found < 0 ? end : found, place);
    }

    private void literalUpTo(int stop, QuotingContext place) {
        for (; at < Math.min(stop, end); at++) {
            if (text.charAt(at) == VALUE) {
                contexts.add(place);
            }
        }
    }

    /** Reads a part of the command in which no value may stand. */
    private void refuseValuesIn(String where, Runnable reading) {
        int before = contexts.size();
        reading.run();
        if (contexts.size() > before) {
            throw refusal(where);
        }
    }

    private void refuseValuesFrom(int start, String where) {
        if (text.indexOf(VALUE, start) >= 0) {
            throw refusal(where);
        }
    }

    /** Shells disagree on where some quotes end, and so on the place of whatever follows. */
    private void refuseLaterValuesUnless(Pattern agreed, String where) {
        if (!isAt(agreed)) {
            refuseValuesFrom(at, where);
        }
    }

    /** In a here-document bash continues any line, whereas dash spares the comments and quoted bodies of a {@code $(…)}. */
    private void refuseDisputedContinuation(int start, int stop) {
        if (openBodies > 0 && text.substring(start, stop).contains(JoinedCommandLines.CONTINUATION)) {
            refuseValuesFrom(
                    stop, "after a here-document's line whose backslash only some shells take as a continuation");
        }
    }

    private boolean startsCommand() {
        return joined.matcher(COMMAND_START, Math.max(lineStart, at - 200), at).find();
    }

    private boolean isAtSplitOperator() {
        Matcher operator = joined.matcher(OPERATOR, at, end);
        return operator.lookingAt() && !text.startsWith(operator.group(), at);
    }

    private boolean isAt(Pattern pattern) {
        return pattern.matcher(text).region(at, end).lookingAt();
    }

    private static ActionException refusal(String where) {
        return ActionException.permanent("a placeholder " + where
                + " cannot be kept as one piece of text; pass the value in env and use that variable");
    }
}
