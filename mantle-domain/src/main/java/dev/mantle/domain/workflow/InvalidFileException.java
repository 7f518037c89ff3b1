package dev.mantle.domain.workflow;

import dev.mantle.domain.Internal;
import dev.mantle.domain.MantleException;
import java.util.List;
import java.util.stream.Collectors;

/** A workflow or a data file has errors, and nothing was stored. The message has a line for each problem. */
public final class InvalidFileException extends MantleException {
    private static final long serialVersionUID = 1L;

    private final transient List<Problem> problems;

    @Internal
    public InvalidFileException(List<Problem> problems) {
        super(problems.stream().map(Problem::toString).collect(Collectors.joining("\n")));
        this.problems = List.copyOf(problems);
    }

    /** The errors, and any warnings found with them. */
    public List<Problem> problems() {
        return problems;
    }
}
