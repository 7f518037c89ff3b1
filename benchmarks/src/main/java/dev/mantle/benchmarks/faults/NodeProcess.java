package dev.mantle.benchmarks.faults;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.List;

/** One {@code mantle serve}, from its start to its death. */
final class NodeProcess {
    private static final int PROBE_MILLIS = 200;

    private final String name;
    private final int port;
    private final Process process;
    private volatile State state = State.STARTING;

    enum State {
        STARTING,
        SERVING,
        FROZEN,
        KILLED
    }

    NodeProcess(String name, MantleLauncher mantle) throws IOException {
        this.name = name;
        port = RunResources.freePort();
        process = mantle.start(name, List.of("serve", "--api-address", "127.0.0.1:" + port));
    }

    String name() {
        return name;
    }

    State state() {
        return state;
    }

    boolean isAlive() {
        return process.isAlive();
    }

    HttpURLConnection open(String path, int timeoutMillis) throws IOException {
        HttpURLConnection connection = (HttpURLConnection)
                URI.create("http://127.0.0.1:" + port + path).toURL().openConnection(Proxy.NO_PROXY);
        connection.setConnectTimeout(timeoutMillis);
        connection.setReadTimeout(timeoutMillis);
        return connection;
    }

    void probe() {
        try {
            if (state == State.STARTING && open("/healthz", PROBE_MILLIS).getResponseCode() == 200) {
                state = State.SERVING;
            }
        } catch (IOException notListeningYet) {
            // The next probe tries again.
        }
    }

    /** A node may refuse to start while the database is unavailable, but once it serves, no fault may make it exit. */
    void requireAlive() {
        if (!process.isAlive() && state != State.STARTING && state != State.KILLED) {
            throw new IllegalStateException(name + " exited by itself with status " + process.exitValue());
        }
    }

    void kill() {
        state = State.KILLED;
        process.destroyForcibly().onExit().join();
    }

    void freeze() throws IOException, InterruptedException {
        state = State.FROZEN;
        signal("STOP");
    }

    void thaw() throws IOException, InterruptedException {
        signal("CONT");
    }

    /** Until then it gets no webhooks and no other fault. */
    void serveAgain() {
        state = State.SERVING;
    }

    private void signal(String signal) throws IOException, InterruptedException {
        if (new ProcessBuilder("sh", "-c", "kill -s " + signal + " " + process.pid())
                        .start()
                        .waitFor()
                != 0) {
            throw new IOException("could not send SIG" + signal + " to " + name);
        }
    }
}
