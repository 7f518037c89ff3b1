package dev.mantle.cli.process;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;

/** The command's environment variables, directory, streams and clock. Tests supply their own. */
public record ProcessEnvironment(
        Map<String, String> environment,
        Path workingDirectory,
        InputStream in,
        OutputStream out,
        OutputStream err,
        TerminalStreams terminals,
        StopSignals signals,
        Clock clock) {

    public static ProcessEnvironment ofProcess() {
        return new ProcessEnvironment(
                System.getenv(),
                Path.of("").toAbsolutePath(),
                System.in,
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                TerminalStreams.ofProcess(),
                new ProcessSignals(),
                Clock.systemUTC());
    }

    /** A variable that is set to nothing counts as unset. */
    public Optional<String> variable(String name) {
        return Optional.ofNullable(environment.get(name)).filter(value -> !value.isEmpty());
    }

    /** The path as it was typed if that leads to the same file, so that messages show it that way. */
    public Path locate(Path typed) {
        return workingDirectory.equals(Path.of("").toAbsolutePath()) ? typed : workingDirectory.resolve(typed);
    }
}
