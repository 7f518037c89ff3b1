package dev.mantle.connectors.shell;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/** Feeds a started process its input, collects its output, and can stop it. */
final class RunningCommand {
    /** Writing this much to a pipe never blocks. */
    private static final int MIN_PIPE_CAPACITY = 4096;

    private static final long MIN_PAUSE = TimeUnit.MICROSECONDS.toNanos(20);
    private static final long MAX_PAUSE = TimeUnit.MILLISECONDS.toNanos(50);

    private final Process process;
    private final ProcessTree tree;
    private final OrphanWatchdog watchdog;
    private final byte[] stdin;
    private final byte[] buffer = new byte[64 << 10];
    private final ReentrantLock ending = new ReentrantLock();
    private boolean over;

    RunningCommand(Process process, ProcessTree tree, OrphanWatchdog watchdog, String stdin) {
        this.watchdog = watchdog;
        this.process = process;
        this.tree = tree;
        this.stdin = stdin.getBytes(StandardCharsets.UTF_8);
    }

    /** Feeds the process, collects its output and gives its exit code. If this throws, the whole tree has been ended. */
    int await(OutputCapture stdout, OutputCapture stderr) throws IOException, InterruptedException {
        boolean exited = false;
        try (watchdog;
                InputStream out = process.getInputStream();
                InputStream err = process.getErrorStream()) {
            try {
                startFeeding();
                collect(out, stdout, err, stderr);
                exited = true;
            } finally {
                end(!exited);
            }
        }
        stdout.finish();
        stderr.finish();
        return process.exitValue();
    }

    /** Ends the whole tree, unless the command has already finished by itself. */
    void stop() {
        end(true);
    }

    private void end(boolean byForce) {
        ending.lock();
        try {
            if (!over && byForce) {
                tree.end();
            }
            over = true;
        } finally {
            ending.unlock();
        }
    }

    /**
     * Reads only what has arrived. A read that blocks can be neither interrupted nor closed, and would last for as
     * long as some background child keeps the pipe open.
     */
    private void collect(InputStream out, OutputCapture stdout, InputStream err, OutputCapture stderr)
            throws IOException, InterruptedException {
        long pause = MIN_PAUSE;
        while (!Thread.interrupted()) {
            boolean exited = !process.isAlive();
            int read = transfer(out, stdout) + transfer(err, stderr);
            if (read > 0) {
                pause = MIN_PAUSE;
            } else if (exited) {
                return;
            } else if (pause < TimeUnit.MILLISECONDS.toNanos(1)) {
                LockSupport.parkNanos(pause);
                pause *= 2;
            } else {
                process.waitFor(pause, TimeUnit.NANOSECONDS);
                pause = Math.min(pause * 2, MAX_PAUSE);
            }
        }
        throw new InterruptedException("the command was stopped");
    }

    private int transfer(InputStream from, OutputCapture to) throws IOException {
        int count = Math.max(0, from.read(buffer, 0, Math.min(from.available(), buffer.length)));
        to.write(buffer, count);
        return count;
    }

    private void startFeeding() {
        if (stdin.length <= MIN_PIPE_CAPACITY) {
            feed();
            return;
        }
        Thread feeder = new Thread(this::feed, "mantle-shell-stdin");
        feeder.setDaemon(true);
        feeder.start();
    }

    private void feed() {
        try (OutputStream in = process.getOutputStream()) {
            in.write(stdin);
        } catch (IOException closedByTheCommand) {
            // A command is free to end without reading all of its input.
        }
    }
}
