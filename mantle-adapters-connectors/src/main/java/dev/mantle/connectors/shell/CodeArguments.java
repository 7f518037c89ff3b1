package dev.mantle.connectors.shell;

import static dev.mantle.connectors.shell.SimpleCommand.hasValue;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Knows the commands that run an argument or their input as code, however well it was quoted for the shell. */
final class CodeArguments {
    private static final Pattern BEFORE_PROGRAM =
            Pattern.compile("(?s)[!{]|if|then|else|elif|do|while|until|\\w+\\+?=.*");
    private static final Pattern ARRAY_INDEX = Pattern.compile("(?s)\\[[^\\]]*\0.*]\\+?=.*");

    /** Programs that run another, which is named somewhere among their arguments. */
    private static final Pattern WRAPPER = Pattern.compile(
            "sudo|doas|env|command|builtin|exec|time|timeout|nohup|nice|ionice|setsid|stdbuf|chroot|xargs|find|busybox"
                    + "|sshpass|docker|podman|kubectl");

    private static final Pattern SHELL = Pattern.compile("(ba|da|a|k|mk|z|ya|fi|c|tc)?sh");

    /** Programs that run their standard input unless they are given a script, each with its option for code. */
    private static final List<Interpreter> INTERPRETERS = List.of(
            new Interpreter(SHELL.pattern(), "-[a-zA-Z]*c[a-zA-Z]*"),
            new Interpreter("python[\\d.]*", "-[a-zA-Z]*c"),
            new Interpreter("perl|ruby", "-[a-zA-Z]*[eE]"),
            new Interpreter("node", "-e|-p|--eval|--print"),
            new Interpreter("php", "-r"));

    private record Interpreter(String program, String codeOption) {}

    private CodeArguments() {}

    /** Names the place where a value in this command would become code, if there is one. */
    static Optional<String> find(SimpleCommand command) {
        if (command.words().stream().anyMatch(word -> ARRAY_INDEX.matcher(word).matches())) {
            return Optional.of("an array's index");
        }
        List<String> words = command.words().stream()
                .dropWhile(BEFORE_PROGRAM.asMatchPredicate())
                .toList();
        boolean wrapped =
                !words.isEmpty() && WRAPPER.matcher(nameOf(words.get(0))).matches();
        for (int i = 0; i < words.size() && (i == 0 || wrapped); i++) {
            String program = nameOf(words.get(i));
            if (runsValue(program, words.subList(i + 1, words.size()), command.valueOnStdin())) {
                return Optional.of(program);
            }
        }
        return Optional.empty();
    }

    private static boolean runsValue(String program, List<String> args, boolean valueOnStdin) {
        return switch (program) {
            case "eval", "alias", "unset", "watch" -> anyValue(args);
            case "trap" -> firstHasValue(operands(args, ""));
            case "test", "[", "printf" -> optionHasValue(args, "-v");
            // Bash evaluates an index in a variable's name, as in a[$(command)].
            case "read" -> anyValue(operands(args, "dinNptu"));
            case "mapfile", "readarray" -> anyValue(operands(args, "dnOsuc"));
            case "declare", "typeset", "local", "export", "readonly" -> declaresValue(args);
            case "su", "runuser", "flock" -> optionHasValue(args, "-[a-z]*c|--command");
            case "psql" -> optionHasValue(args, "-[a-zA-Z]*c|--command");
            case "mysql", "mariadb" -> optionHasValue(args, "-[a-zA-Z]*e|--execute");
            case "awk", "gawk", "mawk" -> !args.contains("-f") && firstHasValue(operands(args, "vF"));
            case "sed" -> optionHasValue(args, "-e") || (!args.contains("-f") && firstHasValue(operands(args, "")));
            case "source", "." -> valueOnStdin && args.contains("/dev/stdin");
            case "ssh" -> sendsValue(operands(args, "BbcDEeFIiJLlmOoPpQRSWw"), valueOnStdin);
            default ->
                INTERPRETERS.stream()
                        .filter(interpreter -> program.matches(interpreter.program()))
                        .anyMatch(interpreter -> interpretsValue(interpreter, args, valueOnStdin));
        };
    }

    private static boolean interpretsValue(Interpreter interpreter, List<String> args, boolean valueOnStdin) {
        List<String> operands = operands(args, "o");
        if (args.subList(0, args.size() - operands.size()).stream()
                .anyMatch(arg -> arg.matches(interpreter.codeOption()))) {
            return firstHasValue(operands);
        }
        return valueOnStdin
                && (operands.isEmpty()
                        || args.contains("-s")
                        || Set.of("-", "/dev/stdin").contains(operands.get(0)));
    }

    /** The remote shell parses all that follows the destination, or else its input. */
    private static boolean sendsValue(List<String> operands, boolean valueOnStdin) {
        List<String> remote = operands.stream()
                .skip(1)
                .flatMap(word -> Stream.of(word.split(" ", -1)))
                .toList();
        return anyValue(remote)
                || (remote.isEmpty()
                        ? valueOnStdin
                        : find(new SimpleCommand(remote, valueOnStdin)).isPresent());
    }

    private static boolean declaresValue(List<String> args) {
        boolean evaluates = args.stream().anyMatch(arg -> arg.matches("-\\w*[aAn]\\w*"));
        return args.stream().anyMatch(arg -> hasValue(evaluates ? arg : arg.split("=", 2)[0]));
    }

    private static boolean optionHasValue(List<String> args, String option) {
        return IntStream.range(1, args.size()).anyMatch(i -> args.get(i - 1).matches(option) && hasValue(args.get(i)));
    }

    /** The arguments after the options, of which those with these letters take an argument. */
    private static List<String> operands(List<String> args, String lettersWithArgument) {
        int at = 0;
        while (at < args.size() && args.get(at).length() > 1 && args.get(at).startsWith("-")) {
            String option = args.get(at);
            boolean takesNext = option.matches("-[a-zA-Z]+")
                    && lettersWithArgument.indexOf(option.charAt(option.length() - 1)) >= 0;
            at += takesNext ? 2 : 1;
        }
        return args.subList(Math.min(at, args.size()), args.size());
    }

    private static boolean anyValue(List<String> words) {
        return words.stream().anyMatch(SimpleCommand::hasValue);
    }

    private static boolean firstHasValue(List<String> words) {
        return !words.isEmpty() && hasValue(words.get(0));
    }

    private static String nameOf(String program) {
        return program.substring(program.lastIndexOf('/') + 1);
    }
}
