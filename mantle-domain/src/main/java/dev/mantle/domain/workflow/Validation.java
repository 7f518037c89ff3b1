package dev.mantle.domain.workflow;

import dev.mantle.domain.Internal;
import java.util.List;

/**
 * What was found in one workflow file and in the templates that it uses.
 *
 * @param file its path
 * @param problems errors and warnings, in the order of their positions
 */
public record Validation(String file, List<Problem> problems) {
    @Internal
    public Validation {
        problems = List.copyOf(problems);
    }

    /** Whether it has no errors. It may have warnings. */
    public boolean isValid() {
        return problems.stream().noneMatch(Problem::isError);
    }
}
