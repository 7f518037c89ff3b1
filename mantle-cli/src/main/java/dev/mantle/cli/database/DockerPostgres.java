package dev.mantle.cli.database;

import dev.mantle.cli.process.ProcessEnvironment;
import dev.mantle.cli.terminal.TerminalOutput;
import dev.mantle.domain.MantleException;
import dev.mantle.domain.database.DatabaseUrl;
import dev.mantle.domain.value.Durations;
import dev.mantle.domain.value.Text;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs PostgreSQL in a container, through the {@code docker} on the PATH. */
record DockerPostgres(ProcessEnvironment host, TerminalOutput console) {
    private static final String CONTAINER = "mantle-postgres";
    private static final Duration QUERY_TIMEOUT = Duration.ofSeconds(20);

    /** Long enough to pull the image. */
    private static final Duration START_TIMEOUT = Duration.ofMinutes(15);

    /** Throws a {@link MantleException} that says why there is no container. */
    void startPostgres(DatabaseUrl url) {
        require("Docker is not running", call(QUERY_TIMEOUT, Map.of(), List.of("info")));
        Answer state = call(QUERY_TIMEOUT, Map.of(), List.of("inspect", "--format", "{{.State.Running}}", CONTAINER));
        if (state.succeeded() && state.text().lines().anyMatch("true"::equals)) {
            console.note("Using the running container " + CONTAINER + ".");
            return;
        } else if (state.succeeded()) {
            require(
                    "the stopped container could not be removed",
                    call(QUERY_TIMEOUT, Map.of(), List.of("rm", CONTAINER)));
        }
        Map<String, String> variables =
                new TreeMap<>(Map.of("POSTGRES_USER", url.user(), "POSTGRES_DB", url.database()));
        if (url.password() == null || url.password().isEmpty()) {
            console.warn("the URL has no password, so any user of this machine can connect to the container");
            variables.put("POSTGRES_HOST_AUTH_METHOD", "trust");
        } else {
            variables.put("POSTGRES_PASSWORD", url.password());
        }
        List<String> run = new ArrayList<>(List.of(
                "run",
                "-d",
                "--name",
                CONTAINER,
                "-p",
                loopback(url) + ":" + url.port() + ":5432",
                "-v",
                "mantle-pgdata:/var/lib/postgresql/data"));
        // Given a name alone, docker takes the value from its environment, where other users cannot read it.
        variables.keySet().forEach(name -> run.addAll(List.of("-e", name)));
        run.add("postgres:16-alpine");
        console.note("Starting the container " + CONTAINER + "...");
        require("the container could not be started", call(START_TIMEOUT, variables, run));
    }

    private static String loopback(DatabaseUrl url) {
        if (url.host().contains(":")) {
            return "[::1]";
        }
        return url.host().startsWith("127.") ? url.host() : "127.0.0.1";
    }

    private static void require(String failure, Answer answer) {
        if (!answer.succeeded()) {
            List<String> lines =
                    answer.text().lines().filter(line -> !line.isBlank()).toList();
            throw new MantleException(failure + ": "
                    + Text.abridge(String.join(" ", lines.subList(Math.max(0, lines.size() - 3), lines.size())), 500));
        }
    }

    private Answer call(Duration patience, Map<String, String> variables, List<String> arguments) {
        ProcessBuilder builder = new ProcessBuilder(
                        Stream.concat(Stream.of(program()), arguments.stream()).toList())
                .redirectErrorStream(true);
        builder.environment().clear();
        builder.environment().putAll(host.environment());
        builder.environment().keySet().removeIf(name -> name.startsWith("MANTLE_"));
        builder.environment().putAll(variables);
        try {
            Path printed = Files.createTempFile("mantle-docker-", ".log");
            try {
                Process process = builder.redirectOutput(printed.toFile()).start();
                process.getOutputStream().close();
                if (process.onExit()
                        .completeOnTimeout(process, patience.toSeconds(), TimeUnit.SECONDS)
                        .join()
                        .isAlive()) {
                    process.destroyForcibly();
                    return new Answer(false, "docker did not answer within " + Durations.format(patience));
                }
                return new Answer(
                        process.exitValue() == 0, new String(Files.readAllBytes(printed), StandardCharsets.UTF_8));
            } finally {
                Files.delete(printed);
            }
        } catch (IOException e) {
            throw new MantleException("docker could not be run: " + e.getMessage(), e);
        }
    }

    private String program() {
        return Stream.of(host.variable("PATH").orElse("").split(File.pathSeparator, -1))
                .filter(folder -> !folder.isEmpty())
                .map(folder -> new File(folder, "docker"))
                .filter(file -> file.isFile() && file.canExecute())
                .findFirst()
                .orElseThrow(() -> new MantleException("Docker is not installed: there is no docker on the PATH"))
                .getAbsolutePath();
    }

    private record Answer(boolean succeeded, String text) {}
}
