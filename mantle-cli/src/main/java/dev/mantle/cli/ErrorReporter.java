package dev.mantle.cli;

import dev.mantle.cli.command.Subcommand;
import dev.mantle.cli.terminal.PasswordRedactor;
import dev.mantle.cli.terminal.StyledLine;
import dev.mantle.cli.terminal.TerminalFormats;
import dev.mantle.cli.terminal.TerminalOutput;
import dev.mantle.domain.MantleException;
import dev.mantle.domain.workflow.InvalidFileException;
import dev.mantle.domain.workflow.Problem;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.InvalidPathException;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns what went wrong into one {@code Error:} line and an exit code. */
record ErrorReporter(TerminalOutput console) {
    int ofUsage(ParameterException wrong) {
        CommandLine command = wrong.getCommandLine();
        String message = wrong instanceof UnmatchedArgumentException unmatched
                        && !unmatched.getUnmatched().isEmpty()
                ? UnmatchedArgumentHints.explain(unmatched.getUnmatched().get(0), command)
                : String.valueOf(wrong.getMessage());
        console.error(Character.toLowerCase(message.charAt(0)) + message.substring(1) + " (see '"
                + command.getCommandSpec().qualifiedName() + " --help')");
        return Subcommand.WRONG_USAGE;
    }

    int ofFailure(Throwable failure, boolean debug) {
        if (failure instanceof InvalidFileException invalid && !isAboutWholeFile(invalid)) {
            console.note(invalid.problems().stream()
                    .map(problem -> StyledLine.of(PasswordRedactor.hide(problem.toString())))
                    .toList());
        }
        console.error(describe(failure));
        if (debug) {
            StringWriter trace = new StringWriter();
            failure.printStackTrace(new PrintWriter(trace));
            console.note(StyledLine.labelled("", PasswordRedactor.hide(trace.toString())));
        }
        return Subcommand.FAILURE;
    }

    /** Whether the problem concerns the whole file, such as one that is missing. The error line then says it all. */
    private static boolean isAboutWholeFile(InvalidFileException invalid) {
        Problem first = invalid.problems().get(0);
        return invalid.problems().size() == 1
                && first.line() == 0
                && first.path().isEmpty();
    }

    private static String describe(Throwable failure) {
        if (failure instanceof InvalidFileException invalid && isAboutWholeFile(invalid)) {
            return invalid.problems().get(0).file() + ": "
                    + invalid.problems().get(0).message();
        } else if (failure instanceof InvalidFileException invalid) {
            return TerminalFormats.errorsIn(invalid.problems()) + "; nothing was stored or run";
        } else if (failure instanceof MantleException known) {
            return known.getMessage();
        } else if (failure instanceof InvalidPathException path) {
            return "\"" + path.getInput() + "\" cannot be a file's name here; use a UTF-8 locale";
        } else if (failure instanceof OutOfMemoryError) {
            return "out of memory; give Mantle more, as with MANTLE_JAVA_OPTS=-Xmx4g";
        }
        return "unexpected " + failure + "; --log-level debug shows where";
    }
}
