package dev.mantle.application.simulation;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The results of one test file.
 *
 * @param error why none of its tests could run, if that is so
 */
public record TestReport(Path file, @Nullable String error, List<Result> results) {
    public boolean passed() {
        return error == null && results.stream().allMatch(Result::passed);
    }

    /**
     * The result of one test.
     *
     * @param failures each may take several lines
     */
    public record Result(String name, Duration took, List<String> failures) {
        public boolean passed() {
            return failures.isEmpty();
        }
    }
}
