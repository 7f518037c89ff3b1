package dev.mantle.connectors.shell;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * One program with its arguments, from a command in which {@link ShellScanner#VALUE} stands for each value.
 *
 * @param words without their quotes, and without redirections
 * @param valueOnStdin whether a here-document, a here-string or a pipe from {@code echo} feeds it a value
 */
record SimpleCommand(List<String> words, boolean valueOnStdin) {
    static boolean hasValue(String text) {
        return text.indexOf(ShellScanner.VALUE) >= 0;
    }

    /** Groups one list of {@link ShellScanner#tokensIn} into commands. */
    static List<SimpleCommand> parse(List<String> tokens, boolean valueOnStdin) {
        Parser parser = new Parser(valueOnStdin);
        for (int i = 0; i < tokens.size(); i++) {
            parser.read(tokens.get(i), tokens.subList(i + 1, tokens.size()));
        }
        parser.endCommand();
        return parser.commands;
    }

    private static final class Parser {
        private static final Set<String> PRINTERS = Set.of("echo", "printf");

        private final List<SimpleCommand> commands = new ArrayList<>();
        private final List<String> words = new ArrayList<>();
        private final StringBuilder word = new StringBuilder();
        private final boolean inheritsValue;
        private boolean valueOnStdin;
        private String redirection = "";
        private String previous = "";

        Parser(boolean inheritsValue) {
            this.inheritsValue = inheritsValue;
            this.valueOnStdin = inheritsValue;
        }

        void read(String token, List<String> following) {
            char first = token.charAt(0);
            if (first == '<' || first == '>') {
                if (word.chars().allMatch(Character::isDigit)) {
                    word.setLength(0);
                }
                endWord();
                boolean hereDocument = token.startsWith("<<") && !token.equals("<<<");
                valueOnStdin |= hereDocument && hasValue(nextLineBreak(following));
                redirection = hereDocument ? "" : token;
            } else if (first == '|' && !previous.equals("|")) {
                endWord();
                boolean prints = words.stream().anyMatch(PRINTERS::contains)
                        && words.stream().anyMatch(SimpleCommand::hasValue);
                boolean piped = valueOnStdin || prints;
                endCommand();
                valueOnStdin = piped;
            } else if (first == ' ' || first == '\t' || (first == '&' && !redirection.isEmpty() && word.isEmpty())) {
                endWord();
            } else if (";&|()\n".indexOf(first) >= 0) {
                if (first != '\n' || !words.isEmpty() || !word.isEmpty()) {
                    endCommand();
                }
            } else if (first != '#' || !word.isEmpty()) {
                word.append(token);
            }
            previous = token;
        }

        void endCommand() {
            endWord();
            commands.add(new SimpleCommand(List.copyOf(words), valueOnStdin));
            words.clear();
            redirection = "";
            valueOnStdin = inheritsValue;
        }

        private void endWord() {
            if (word.isEmpty()) {
                return;
            } else if (redirection.isEmpty()) {
                words.add(word.toString().replaceAll("['\"\\\\]", ""));
            }
            valueOnStdin |= redirection.equals("<<<") && hasValue(word.toString());
            redirection = "";
            word.setLength(0);
        }

        private static String nextLineBreak(List<String> tokens) {
            return tokens.stream()
                    .filter(token -> token.startsWith("\n"))
                    .findFirst()
                    .orElse("");
        }
    }
}
