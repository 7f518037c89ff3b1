package dev.mantle.benchmarks;

import dev.mantle.application.Mantle;
import dev.mantle.connectors.ConnectorsModule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;

/** The engine's memory while a command prints more and more. */
final class ShellBenchmark implements Benchmark {
    private static final long SMALL = 100_000_000;
    private static final long LARGE = 1_000_000_000;

    @Override
    public void run(BenchmarkDatabase server, BenchmarkReport report) throws IOException {
        try (Mantle mantle = server.mantle().with(new ConnectorsModule()).start()) {
            mantle.workflows().applyText("""
                    name: print
                    inputs: {bytes: {type: integer}}
                    steps:
                      - name: print
                        action: shell/run
                        params: {command: "yes 'a line of some forty characters or so' | head -c {{ inputs.bytes }}"}
                    outputs: {file: "{{ steps.print.output.stdout_path }}"}
                    """);
            peak(mantle, SMALL);
            double small = peak(mantle, SMALL);
            double large = peak(mantle, LARGE);
            report.line("most live heap while printing 100 MB: %.1f MB; while printing 1 GB: %.1f MB", small, large);
            report.target("ten times the output takes at most 10 MB more", large - small <= 10);
        }
    }

    private static double peak(Mantle mantle, long bytes) throws IOException {
        try (HeapSampler heap = new HeapSampler(Duration.ofMillis(50))) {
            Path file = Path.of(String.valueOf(mantle.executions()
                    .run("print", Map.of("bytes", bytes))
                    .outputs()
                    .get("file")));
            BenchmarkReport.require("the size of the whole output", bytes, Files.size(file));
            Files.delete(file);
            return heap.peakMegabytes();
        }
    }
}
