package dev.mantle.benchmarks.faults;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** The server processes of a fault run. */
final class Fleet implements AutoCloseable {
    static final int SIZE = 3;

    private final String url;
    private final Path ledger;
    private final List<Integer> ports = new ArrayList<>();
    private final List<Process> processes = new ArrayList<>();

    Fleet(String url, Path ledger) throws IOException {
        this.url = url;
        this.ledger = ledger;
        for (int node = 0; node < SIZE; node++) {
            try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                ports.add(free.getLocalPort());
            }
            processes.add(start(node));
        }
    }

    int port(int node) {
        return ports.get(node);
    }

    void kill(int node) {
        processes.get(node).destroyForcibly().onExit().join();
    }

    /** Starts those that are not running, which includes one that met no database as it started. */
    void revive() throws IOException {
        for (int node = 0; node < SIZE; node++) {
            if (!processes.get(node).isAlive()) {
                processes.set(node, start(node));
            }
        }
    }

    void freeze(int node, Duration time) throws IOException, InterruptedException {
        signal("STOP", node);
        TimeUnit.MILLISECONDS.sleep(time.toMillis());
        signal("CONT", node);
    }

    private void signal(String name, int node) throws IOException, InterruptedException {
        new ProcessBuilder(
                        "sh",
                        "-c",
                        "kill -s " + name + " " + processes.get(node).pid())
                .start()
                .waitFor();
    }

    private Process start(int node) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xmx256m",
                "-cp",
                System.getProperty("java.class.path"),
                FaultNode.class.getName(),
                Integer.toString(port(node)),
                ledger.toString());
        builder.environment().put("DATABASE_URL", url);
        return builder.redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
    }

    @Override
    public void close() {
        IntStream.range(0, SIZE).forEach(this::kill);
    }
}
