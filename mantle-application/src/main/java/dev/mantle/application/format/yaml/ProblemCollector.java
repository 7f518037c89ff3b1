package dev.mantle.application.format.yaml;

import dev.mantle.domain.value.Text;
import dev.mantle.domain.workflow.InvalidFileException;
import dev.mantle.domain.workflow.Problem;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Collects what is wrong in a file and in those that it names, so that all of it is reported at once. */
public final class ProblemCollector {
    private static final int MAX_PROBLEMS = 5_000;

    private final Map<Problem, Problem> found;
    private final String context;

    public ProblemCollector() {
        this(new LinkedHashMap<>(), "");
    }

    private ProblemCollector(Map<Problem, Problem> found, String context) {
        this.found = found;
        this.context = context;
    }

    /** A view of this collector that puts this text before each message. Repeated problems are kept once. */
    public ProblemCollector within(String context) {
        return new ProblemCollector(found, context);
    }

    public void error(SourcePosition at, String message, String path) {
        add(at, Problem.Severity.ERROR, message, path);
    }

    public void warning(SourcePosition at, String message, String path) {
        add(at, Problem.Severity.WARNING, message, path);
    }

    /** Adds an error that stops the reading, and returns the exception to throw. */
    public InvalidFileException fatal(SourcePosition at, String message, String path) {
        error(at, message, path);
        return new InvalidFileException(all());
    }

    /** Throws {@link InvalidFileException} if there is an error. */
    public void throwIfErrors() {
        if (found.keySet().stream().anyMatch(Problem::isError)) {
            throw new InvalidFileException(all());
        }
    }

    /** File by file in the order of their positions, those without one last. */
    public List<Problem> all() {
        List<String> files =
                found.keySet().stream().map(Problem::file).distinct().toList();
        return found.values().stream()
                .sorted(Comparator.<Problem>comparingInt(problem -> files.indexOf(problem.file()))
                        .thenComparing(problem -> problem.line() == 0)
                        .thenComparingInt(Problem::line)
                        .thenComparingInt(Problem::column))
                .toList();
    }

    int count() {
        return found.size();
    }

    private void add(SourcePosition at, Problem.Severity severity, String message, String path) {
        if (found.size() < MAX_PROBLEMS) {
            put(at, severity, message, path);
        } else if (severity == Problem.Severity.ERROR) {
            put(
                    SourcePosition.of(at.file()),
                    severity,
                    "more than " + MAX_PROBLEMS + " problems; fix these to see the rest",
                    "");
            throw new InvalidFileException(all());
        }
    }

    private void put(SourcePosition at, Problem.Severity severity, String message, String path) {
        found.putIfAbsent(
                new Problem(at.file(), at.line(), at.column(), severity, message, path),
                new Problem(at.file(), at.line(), at.column(), severity, oneLine(context + message), oneLine(path)));
    }

    /** Messages quote keys and values, so line breaks and terminal control characters are removed. */
    private static String oneLine(String text) {
        return Text.storable(text.replaceAll("\\p{Cntrl}+", " "));
    }
}
