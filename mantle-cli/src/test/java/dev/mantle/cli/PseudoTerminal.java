package dev.mantle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import dev.mantle.cli.process.DaemonExecutor;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs a program with a real pseudo-terminal as its controlling terminal, through the C library. */
final class PseudoTerminal implements AutoCloseable {
    private static final int READ_WRITE = 2;
    private static final int NOT_CONTROLLING = Platform.isMac() ? 0x20000 : 0x100;
    private static final int SIGINT = 2;
    private static final C LIBC = Native.load("c", C.class);

    private final int master = LIBC.posix_openpt(READ_WRITE | NOT_CONTROLLING);
    private final ByteArrayOutputStream screen = new ByteArrayOutputStream();
    private final CompletableFuture<Void> drained;
    private final Installation.Started started;
    private final int slave;
    private int seen;

    interface C extends Library {
        int posix_openpt(int flags);

        int grantpt(int descriptor);

        int unlockpt(int descriptor);

        String ptsname(int descriptor);

        int open(String path, int flags);

        int close(int descriptor);

        NativeLong read(int descriptor, byte[] buffer, NativeLong count);

        NativeLong write(int descriptor, byte[] buffer, NativeLong count);

        int setsid();

        int dup2(int from, int to);

        Pointer signal(int number, Pointer handler);

        int execv(String path, String[] arguments);
    }

    PseudoTerminal(Installation installation, String... arguments) throws IOException {
        this(installation, Installation.LAUNCHER, arguments);
    }

    PseudoTerminal(Installation installation, Path program, String... arguments) throws IOException {
        assertThat(List.of(LIBC.grantpt(master), LIBC.unlockpt(master))).containsOnly(0);
        String name = LIBC.ptsname(master);
        // Held open until the end, since reading fails while nobody has the other side.
        slave = LIBC.open(name, READ_WRITE | NOT_CONTROLLING);
        ProcessBuilder builder = installation.command(
                System.getProperty("java.home") + "/bin/java",
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData",
                "-cp",
                System.getProperty("java.class.path"),
                PseudoTerminal.class.getName(),
                name,
                program.toString());
        builder.command(
                Stream.concat(builder.command().stream(), Stream.of(arguments)).toList());
        started = installation.start(builder);
        drained = CompletableFuture.runAsync(this::drain, new DaemonExecutor("terminal"));
    }

    /** In the child: leads a new session on the terminal, and becomes the command. */
    public static void main(String[] arguments) {
        LIBC.setsid();
        int terminal = LIBC.open(arguments[0], READ_WRITE);
        IntStream.range(0, 3).forEach(stream -> LIBC.dup2(terminal, stream));
        // A build that runs in the background hands down an ignored SIGINT.
        LIBC.signal(SIGINT, Pointer.NULL);
        System.exit(LIBC.execv(arguments[1], Arrays.copyOfRange(arguments, 1, arguments.length)));
    }

    /** Waits for this text, after whatever was waited for before. */
    PseudoTerminal expect(String text) {
        await().atMost(Installation.PATIENCE)
                .pollInterval(Duration.ofMillis(20))
                .untilAsserted(() -> assertThat(text().substring(seen)).contains(text));
        seen = text().indexOf(text, seen) + text.length();
        return this;
    }

    PseudoTerminal type(String keys) {
        byte[] bytes = keys.getBytes(StandardCharsets.UTF_8);
        assertThat(LIBC.write(master, bytes, new NativeLong(bytes.length)).intValue())
                .isEqualTo(bytes.length);
        return this;
    }

    int exitCode() throws Exception {
        return started.end().code();
    }

    /** All that was shown, without colours. */
    String text() {
        return screen.toString(StandardCharsets.UTF_8).replaceAll("\u001b\\[\\d+m", "");
    }

    private void drain() {
        byte[] buffer = new byte[4096];
        for (int count;
                (count = LIBC.read(master, buffer, new NativeLong(buffer.length))
                                .intValue())
                        > 0; ) {
            screen.write(buffer, 0, count);
        }
    }

    @Override
    public void close() {
        started.process().descendants().forEach(ProcessHandle::destroyForcibly);
        started.process().destroyForcibly();
        LIBC.close(slave);
        drained.orTimeout(Installation.PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
        LIBC.close(master);
    }
}
