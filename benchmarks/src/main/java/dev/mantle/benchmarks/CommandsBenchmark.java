package dev.mantle.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** How long commands take from their process's start to its end, with a running database and a class-data archive. */
final class CommandsBenchmark implements Benchmark {
    private static final String RUN = "run one.yaml";
    private static final String LOGS = "logs";
    private static final List<String> COMMANDS = List.of(RUN, LOGS, "audit", "stats", "validate one.yaml");
    private static final int ROUNDS = 7;

    @Override
    public void run(BenchmarkDatabase server, BenchmarkReport report) throws Exception {
        Files.writeString(
                server.folder().resolve("one.yaml"),
                "{name: one, steps: [{name: a, action: data/set, params: {n: '{{ 1 + 1 }}'}}]}");
        server.mantle().start().close();
        execute(server, RUN);
        awaitArchive(server);
        Map<String, List<Double>> times = new LinkedHashMap<>();
        for (int round = 0; round < ROUNDS; round++) {
            for (String command : COMMANDS) {
                times.computeIfAbsent(command, any -> new ArrayList<>())
                        .add(LoadGenerator.millis(() -> execute(server, command)));
            }
        }
        times.forEach(
                (command, millis) -> report.line("mantle %-18s %,5.0f ms", command, LoadGenerator.median(millis)));
        report.target(
                "logs no slower than run",
                LoadGenerator.median(requireNonNull(times.get(LOGS)))
                        <= LoadGenerator.median(requireNonNull(times.get(RUN))));
    }

    /** The launcher writes it in the background. */
    private static void awaitArchive(BenchmarkDatabase server) throws IOException, InterruptedException {
        for (int second = 0; second < 60; second++) {
            try (Stream<Path> files = Files.list(server.folder().resolve("cache"))) {
                if (files.anyMatch(file -> file.toString().endsWith(".jsa"))) {
                    return;
                }
            }
            TimeUnit.SECONDS.sleep(1);
        }
        throw new IllegalStateException("the launcher wrote no class-data archive");
    }

    private static void execute(BenchmarkDatabase server, String arguments) {
        List<String> command = new ArrayList<>(List.of(System.getProperty("mantle.distribution") + "/bin/mantle"));
        command.addAll(List.of(arguments.split(" ", -1)));
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(server.folder().toFile())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.environment().keySet().removeIf(variable -> variable.startsWith("MANTLE_"));
        builder.environment()
                .putAll(Map.of(
                        "MANTLE_HOME", server.folder().resolve("home").toString(),
                        "MANTLE_CACHE", server.folder().resolve("cache").toString(),
                        "MANTLE_DATABASE_URL", server.url().revealed()));
        try {
            BenchmarkReport.require(
                    "the exit status of mantle " + arguments,
                    0,
                    builder.start().onExit().join().exitValue());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
