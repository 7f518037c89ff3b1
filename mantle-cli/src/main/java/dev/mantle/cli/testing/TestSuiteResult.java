package dev.mantle.cli.testing;

import dev.mantle.application.simulation.TestReport;
import dev.mantle.cli.terminal.StyledLine;
import dev.mantle.cli.terminal.TextColor;
import dev.mantle.domain.value.Values;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The results of one test file. A file that cannot be run counts as one test that failed. */
record TestSuiteResult(String file, List<TestReport.Result> results) {
    static TestSuiteResult of(TestReport report) {
        String error = report.error();
        return new TestSuiteResult(
                report.file().toString(),
                error == null
                        ? report.results()
                        : List.of(new TestReport.Result("reading the file", Duration.ZERO, List.of(error))));
    }

    long failed() {
        return results.stream().filter(result -> !result.passed()).count();
    }

    List<StyledLine> lines() {
        List<StyledLine> lines = new ArrayList<>(List.of(StyledLine.of(file)));
        for (TestReport.Result result : results) {
            lines.add((result.passed()
                            ? StyledLine.of(TextColor.GOOD, "  PASS ")
                            : StyledLine.of(TextColor.BAD, "  FAIL "))
                    .then(result.name()));
            result.failures().forEach(failure -> lines.addAll(StyledLine.labelled("       ", failure)));
        }
        return lines;
    }

    Map<String, @Nullable Object> view() {
        List<Map<String, @Nullable Object>> tests = results.stream()
                .map(result -> Values.ordered(
                        "name",
                        result.name(),
                        "passed",
                        result.passed(),
                        "duration_ms",
                        result.took().toMillis(),
                        "failures",
                        result.failures()))
                .toList();
        return Values.ordered("file", file, "tests", tests);
    }
}
