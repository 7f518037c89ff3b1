package dev.mantle.postgres.embedded;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Runs PostgreSQL's programs, with none of the caller's streams, locale or secrets. */
record ServerPrograms(ServerFolder folder, ServerOsUser osUser) {
    /** Runs a program to its end. If it fails, the error has the last lines of its output. */
    void run(String program, String input, String... arguments) throws IOException {
        List<String> command = new ArrayList<>();
        command.add(folder.binaries().resolve("bin").resolve(program).toString());
        command.addAll(List.of(arguments));
        execute(program, command, input);
    }

    boolean canWriteFolder() throws IOException {
        try {
            execute("test", List.of("test", "-w", folder.root().toString()), "");
            return true;
        } catch (InterruptedIOException e) {
            throw e;
        } catch (IOException e) {
            return false;
        }
    }

    private void execute(String name, List<String> command, String input) throws IOException {
        // A file, since the server would inherit a pipe and hold it open.
        Path output = folder.scratchFile();
        ProcessBuilder builder = new ProcessBuilder(Stream.concat(osUser.prefix().stream(), command.stream())
                        .toList())
                .directory(folder.root().toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        builder.environment()
                .keySet()
                .removeIf(variable -> ServerFolder.WINDOWS ? variable.startsWith("PG") : !variable.equals("PATH"));
        builder.environment().put("LC_ALL", "C");
        try {
            Process process = builder.start();
            try (var stdin = process.getOutputStream()) {
                stdin.write(input.getBytes(StandardCharsets.UTF_8));
            }
            if (process.waitFor() != 0) {
                throw new IOException(name + " failed: " + lastLines(output));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while " + name + " ran");
        } finally {
            output.toFile().delete();
        }
    }

    /** The last few lines of a log, on one line. */
    static String lastLines(Path log) throws IOException {
        List<String> lines = new String(Files.readAllBytes(log), StandardCharsets.UTF_8)
                .lines()
                .filter(line -> !line.isBlank())
                .toList();
        return String.join("; ", lines.subList(Math.max(0, lines.size() - 4), lines.size()));
    }
}
