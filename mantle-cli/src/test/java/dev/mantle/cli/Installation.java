package dev.mantle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.mantle.postgres.embedded.EmbeddedServer;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The built distribution, run as processes in a folder and with a home of their own. */
final class Installation implements AutoCloseable {
    static final Path DISTRIBUTION = Path.of("target/mantle").toAbsolutePath();
    static final Path LAUNCHER = DISTRIBUTION.resolve("bin/mantle");
    static final Duration PATIENCE = Duration.ofSeconds(90);

    /** One for all tests, since filling it takes seconds. */
    private static final Path CACHE = temporaryFolder();

    final Path folder;
    private final List<Process> processes = new ArrayList<>();

    Installation(Path folder) {
        this.folder = folder;
    }

    private static Path temporaryFolder() {
        File folder = org.assertj.core.util.Files.newTemporaryFolder();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> org.assertj.core.util.Files.delete(folder)));
        return folder.toPath();
    }

    Path home() {
        return folder.resolve("mantle home");
    }

    void write(String name, String text) throws IOException {
        Files.writeString(folder.resolve(name), text);
    }

    ProcessBuilder command(String program, String... arguments) {
        ProcessBuilder builder = new ProcessBuilder(
                        Stream.concat(Stream.of(program), Stream.of(arguments)).toList())
                .directory(folder.toFile());
        Map<String, String> environment = builder.environment();
        environment
                .keySet()
                .removeIf(name -> name.matches("(?i)MANTLE_.*|LC_.*|.*_proxy|NO_COLOR|.*JAVA_(TOOL_)?OPTIONS"));
        environment.put("LANG", "C");
        environment.put("TERM", "xterm");
        environment.put("JAVA_HOME", System.getProperty("java.home"));
        environment.put("MANTLE_HOME", home().toString());
        environment.put("MANTLE_CACHE", CACHE.toString());
        environment.put("MANTLE_ENGINE_LEASE_DURATION", "3s");
        return builder;
    }

    Result mantle(String... arguments) throws Exception {
        return start(arguments).end();
    }

    Started start(String... arguments) throws IOException {
        return start(command(LAUNCHER.toString(), arguments));
    }

    Started start(ProcessBuilder builder) throws IOException {
        File out = Files.createTempFile(folder, "out", ".txt").toFile();
        File err = Files.createTempFile(folder, "err", ".txt").toFile();
        Process process = builder.redirectOutput(out).redirectError(err).start();
        processes.add(process);
        process.getOutputStream().close();
        return new Started(process, out.toPath(), err.toPath());
    }

    @Override
    public void close() throws IOException {
        for (Process process : processes) {
            if (process.isAlive()) {
                process.descendants().forEach(ProcessHandle::destroyForcibly);
                process.destroyForcibly().onExit().join();
            }
        }
        new EmbeddedServer(home()).stop();
    }

    record Started(Process process, Path out, Path err) {
        String awaitNote(String text) throws IOException {
            await().atMost(PATIENCE)
                    .pollInterval(Duration.ofMillis(20))
                    .untilAsserted(() -> assertThat(Files.readString(err)).contains(text));
            return Files.readString(err);
        }

        Result end() throws Exception {
            assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                    .as("it ends; so far: %s", Files.readString(err))
                    .isTrue();
            return new Result(process.exitValue(), Files.readString(out), Files.readString(err));
        }
    }
}
