package dev.mantle.benchmarks.faults;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Keeps three nodes running, as a supervisor would. */
final class NodeSupervisor implements AutoCloseable {
    static final int SIZE = 3;
    static final String NODE = "node";

    private static final long ROUND_MILLIS = 50;

    private final List<NodeProcess> nodes = new CopyOnWriteArrayList<>();
    private final ScheduledExecutorService supervisor = Executors.newSingleThreadScheduledExecutor();

    private MantleLauncher mantle;
    private String namePrefix;
    private int started;

    NodeSupervisor(MantleLauncher mantle, String namePrefix, RunDeadline deadline) {
        this.namePrefix = namePrefix;
        this.mantle = mantle;
        deadline.watch(supervisor.scheduleWithFixedDelay(this::supervise, 0, ROUND_MILLIS, TimeUnit.MILLISECONDS));
    }

    /** Says what to start from now on in the place of a node that dies. */
    synchronized void replaceWith(MantleLauncher other, String otherPrefix) {
        mantle = other;
        namePrefix = otherPrefix;
    }

    List<NodeProcess> all() {
        return List.copyOf(nodes);
    }

    List<NodeProcess> serving() {
        return nodes.stream()
                .filter(node -> node.state() == NodeProcess.State.SERVING)
                .toList();
    }

    private synchronized void supervise() {
        for (NodeProcess node : List.copyOf(nodes)) {
            if (node.isAlive()) {
                node.probe();
            } else {
                node.requireAlive();
                nodes.remove(node);
            }
        }
        try {
            while (nodes.size() < SIZE && !supervisor.isShutdown()) {
                nodes.add(new NodeProcess(namePrefix + "-" + ++started, mantle));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public synchronized void close() {
        supervisor.shutdown();
        nodes.forEach(NodeProcess::kill);
    }
}
