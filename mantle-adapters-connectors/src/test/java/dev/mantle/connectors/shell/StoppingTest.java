package dev.mantle.connectors.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.mantle.connectors.StepCall;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each command prints the id of a process that it has started. */
@EnabledOnOs(OS.LINUX)
class StoppingTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sleep 170 & echo $!; wait",
                "(sleep 170 & echo $! > pid); cat pid; sleep 170",
                "(env -i sleep 170 & echo $! > pid); cat pid; sleep 170",
                "(setsid sh -c 'echo $$; exec sleep 170' &); sleep 170",
                "(env -i setsid sh -c 'echo $$; exec sleep 170' &); sleep 170",
                "trap '' TERM; sleep 170 & echo $!; wait"
            })
    void stoppingLeavesNoProcess(String command) {
        StepCall call = step(command);
        Future<?> running = call.start();
        await().until(() -> !call.lines.isEmpty());
        assertThat(isRunning(call.lines.get(0))).isTrue();
        call.stop();
        assertThatThrownBy(running::get).hasCauseInstanceOf(InterruptedException.class);
        assertThat(isRunning(call.lines.get(0))).isFalse();
    }

    @Test
    void aCommandMayCleanUpWhenItIsStopped() {
        StepCall call = step("trap ': > cleaned; exit' TERM; sleep 170 & echo $!; wait");
        Future<?> running = call.start();
        await().until(() -> !call.lines.isEmpty());
        call.stop();
        await().until(running::isDone);
        assertThat(directory.resolve("cleaned")).exists();
    }

    @Test
    void aBackgroundChildNeitherHoldsTheStepNorIsEndedByIt() throws Exception {
        StepCall call = step("sleep 170 & echo $!");
        String pid = call.start().get().get("json").toString();
        try {
            call.stop();
            assertThat(isRunning(pid)).isTrue();
        } finally {
            ProcessHandle.of(Long.parseLong(pid)).ifPresent(ProcessHandle::destroyForcibly);
        }
    }

    @Test
    void aCommandAndItsChildrenEndWhenTheJvmIsKilled() throws IOException {
        Process jvm = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        StoppingTest.class.getName(),
                        "trap '' TERM; sleep 170 & echo $$ $! > new; mv new pids; wait")
                .directory(directory.toFile())
                .start();
        List<ProcessHandle> started = new ArrayList<>();
        try {
            await().atMost(Duration.ofMinutes(1)).until(() -> Files.exists(directory.resolve("pids")));
            jvm.descendants().forEach(started::add);
            assertThat(Files.readString(directory.resolve("pids")).strip().split(" ", -1))
                    .hasSize(2)
                    .isSubsetOf(started.stream()
                            .map(process -> Long.toString(process.pid()))
                            .toList());

            jvm.destroyForcibly();

            await().until(() -> started.stream().noneMatch(process -> isRunning(Long.toString(process.pid()))));
        } finally {
            jvm.destroyForcibly();
            started.forEach(ProcessHandle::destroyForcibly);
        }
    }

    /** The engine that is killed. */
    public static void main(String[] command) throws Exception {
        new StepCall(new ShellRunAction(StepCall.JSON), Path.of("").toAbsolutePath(), "command", command[0]).run();
    }

    private StepCall step(String command) {
        return new StepCall(new ShellRunAction(StepCall.JSON), directory, "command", command);
    }

    private static boolean isRunning(String pid) {
        try {
            return !Files.readString(Path.of("/proc", pid, "stat")).contains(") Z ");
        } catch (IOException gone) {
            return false;
        }
    }
}
