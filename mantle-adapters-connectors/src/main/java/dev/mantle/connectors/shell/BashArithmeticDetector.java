package dev.mantle.connectors.shell;

import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds values in the words that bash evaluates as arithmetic, which can run commands. */
final class BashArithmeticDetector {
    private static final Pattern SUBSCRIPT = Pattern.compile("\\w++\\[[^\\]\n]*\0[^\\]\n]*]\\+?=");
    private static final Pattern INTEGER_COMMAND =
            Pattern.compile("(let|(declare|typeset|local)\\s+-\\w*i\\w*)\\s[^;&|\n]*\0");
    private static final Pattern CONDITION = Pattern.compile("\\[\\[\\s(.*?)(?:[\\s)]]]|\\z)", Pattern.DOTALL);
    private static final Pattern AND_OR = Pattern.compile("&&|\\|\\|");
    private static final Pattern NUMERIC = Pattern.compile("\\s-(eq|ne|lt|le|gt|ge)\\s|^[\\s(!]*+-v\\s");

    private final JoinedCommandLines command;
    private int conditionsReadUpTo;

    BashArithmeticDetector(JoinedCommandLines command) {
        this.command = command;
    }

    /** Whether an arithmetic context that holds a value starts at this word. Call it for the words in order. */
    boolean hasValue(int word, int end, BooleanSupplier startsCommand) {
        return inCondition(word, end)
                || command.matcher(SUBSCRIPT, word, end).lookingAt()
                || (command.matcher(INTEGER_COMMAND, word, end).lookingAt() && startsCommand.getAsBoolean());
    }

    private boolean inCondition(int word, int end) {
        Matcher condition = command.matcher(CONDITION, word, end);
        if (condition.regionStart() < conditionsReadUpTo || !condition.lookingAt()) {
            return false;
        }
        conditionsReadUpTo = condition.end();
        return AND_OR.splitAsStream(condition.group(1))
                .anyMatch(test -> test.indexOf(ShellScanner.VALUE) >= 0
                        && NUMERIC.matcher(test).find());
    }
}
