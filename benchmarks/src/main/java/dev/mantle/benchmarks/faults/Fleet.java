package dev.mantle.benchmarks.faults;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Keeps three nodes running, as a supervisor would. */
final class Fleet implements AutoCloseable {
    static final int SIZE = 3;

    private static final long ROUND_MILLIS = 50;

    private final Distribution mantle;
    private final List<Node> nodes = new CopyOnWriteArrayList<>();
    private final ScheduledExecutorService supervisor = Executors.newSingleThreadScheduledExecutor();

    private int started;

    Fleet(Distribution mantle, Deadline deadline) {
        this.mantle = mantle;
        deadline.watch(supervisor.scheduleWithFixedDelay(this::supervise, 0, ROUND_MILLIS, TimeUnit.MILLISECONDS));
    }

    List<Node> serving() {
        return nodes.stream().filter(node -> node.state() == Node.State.SERVING).toList();
    }

    private synchronized void supervise() {
        for (Node node : List.copyOf(nodes)) {
            if (node.isAlive()) {
                node.probe();
            } else {
                node.requireAlive();
                nodes.remove(node);
            }
        }
        try {
            while (nodes.size() < SIZE && !supervisor.isShutdown()) {
                nodes.add(new Node("node-" + ++started, mantle));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public synchronized void close() {
        supervisor.shutdown();
        nodes.forEach(Node::kill);
    }
}
