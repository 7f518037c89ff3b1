package dev.mantle.connectors.shell;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Ends a command if the JVM dies while it runs. It is a shell that reads from a pipe, which the system closes however
 * the JVM ends. Where there is no such shell, it does nothing.
 */
final class OrphanWatchdog implements AutoCloseable {
    private static final String SHELL = "/bin/sh";

    /** The first line names the command, and a second dismisses the watchdog. */
    private static final String SCRIPT = """
            trap '' HUP INT TERM
            read -r pid && [ -n "$pid" ] || exit
            read -r dismissed && exit
            target=-$pid
            kill -s 0 -- "$target" || target=$pid
            kill -s TERM -- "$target" && sleep 1 && kill -s KILL -- "$target"
            """;

    private final @Nullable Process process;

    private OrphanWatchdog(@Nullable Process process) {
        this.process = process;
    }

    /** {@code ownSession} comes before the shell, so that a signal to the JVM's whole group spares it. */
    static OrphanWatchdog start(List<String> ownSession) throws IOException {
        if (!new File(SHELL).canExecute()) {
            return new OrphanWatchdog(null);
        }
        ProcessBuilder builder = new ProcessBuilder(new ArrayList<>(ownSession))
                .directory(new File("/"))
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.command().addAll(List.of(SHELL, "-c", SCRIPT, "mantle-watchdog"));
        builder.environment().keySet().removeIf(name -> !name.equals("PATH"));
        return new OrphanWatchdog(builder.start());
    }

    void watch(long pid) {
        tell(pid + "\n");
    }

    @Override
    public void close() {
        tell("\n");
        if (process != null) {
            try {
                process.waitFor(1, TimeUnit.SECONDS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private void tell(String line) {
        if (process != null) {
            try {
                OutputStream pipe = process.getOutputStream();
                pipe.write(line.getBytes(StandardCharsets.US_ASCII));
                pipe.flush();
            } catch (IOException killed) {
                // The command can run without a watchdog.
            }
        }
    }
}
