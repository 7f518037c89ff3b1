package dev.mantle.benchmarks.faults;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.stream.Stream;

/** A run's folder and all that it has started, which is stopped at its end or on Ctrl-C. */
final class RunResources implements AutoCloseable {
    private final Path folder = Files.createTempDirectory("mantle-faults");
    private final Deque<AutoCloseable> started = new ArrayDeque<>();
    private boolean discarded;
    private boolean closed;

    RunResources() throws IOException {
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    }

    Path folder() {
        return folder;
    }

    synchronized <T extends AutoCloseable> T add(T part) {
        started.push(part);
        return part;
    }

    /** Marks the folder for deletion. Otherwise it is kept, to help find what went wrong. */
    synchronized void discard() {
        discarded = true;
    }

    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        if (discarded) {
            started.add(() -> delete(folder));
        } else {
            System.err.println("The logs and the database are kept in " + folder);
        }
        for (AutoCloseable part : started) {
            try {
                part.close();
            } catch (Exception e) {
                System.err.println("Could not clean up: " + e);
            }
        }
    }

    static void delete(Path tree) throws IOException {
        try (Stream<Path> files = Files.walk(tree)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }

    static int freePort() throws IOException {
        try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return free.getLocalPort();
        }
    }

    static String resource(String name) throws IOException {
        try (var file = requireNonNull(RunResources.class.getResourceAsStream(name), name)) {
            return new String(file.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
