package dev.mantle.connectors.shell;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A process and all that it has started. One whose parent has died is no longer a descendant, so where there is a
 * {@code /proc}, it is known by its session, by a variable with a unique name that it has inherited, or by
 * the pipes that it has inherited as its standard streams.
 */
final class ProcessTree {
    private static final Duration PAUSE = Duration.ofMillis(20);
    private static final int GRACE_PAUSES = 50;
    private static final int MAX_KILL_ROUNDS = 100;
    private static final int STATE = 0;
    private static final int SESSION = 3;
    private static final int START_TIME = 19;

    private final ProcessHandle root;
    private final String tag;
    private final long started;
    private final Set<String> pipes;
    private final Set<ProcessHandle> members = new LinkedHashSet<>();

    ProcessTree(ProcessHandle root, String tag) {
        this.root = root;
        this.tag = tag;
        this.started = Math.max(startOf(root), startOf(ProcessHandle.current()));
        members.add(root);
        this.pipes = pipesOf(root);
        pipes.removeAll(pipesOf(ProcessHandle.current()));
    }

    /** Asks every process to end, and kills those that have not after a second. */
    void end() {
        findMembers();
        members.forEach(ProcessHandle::destroy);
        for (int i = 0; i < GRACE_PAUSES && members.stream().anyMatch(ProcessTree::isRunning); i++) {
            Uninterruptibles.sleepUninterruptibly(PAUSE);
        }
        for (int i = 0; i < MAX_KILL_ROUNDS && findMembers(); i++) {
            members.forEach(ProcessHandle::destroyForcibly);
            Uninterruptibles.sleepUninterruptibly(PAUSE);
        }
    }

    /** Refreshes the set of processes, and returns whether any is running. */
    private boolean findMembers() {
        List<ProcessHandle> others = ProcessHandle.allProcesses()
                .filter(other -> !members.contains(other))
                .collect(Collectors.toCollection(ArrayList::new));
        others.stream().filter(this::isMarked).forEach(members::add);
        boolean grown = true;
        while (grown) {
            others.removeAll(members);
            grown = members.addAll(others.stream()
                    .filter(other -> other.parent().filter(members::contains).isPresent())
                    .toList());
        }
        members.removeIf(member -> !isRunning(member));
        return !members.isEmpty();
    }

    private boolean isMarked(ProcessHandle process) {
        return status(process, SESSION).equals(Long.toString(root.pid()))
                || (startOf(process) >= started
                        && (read(process, "environ").contains(tag + "=")
                                || !Collections.disjoint(pipes, pipesOf(process))));
    }

    /** The anonymous pipes among its standard streams, each as {@code pipe:[inode]}. */
    private static Set<String> pipesOf(ProcessHandle process) {
        Set<String> found = new HashSet<>();
        for (int stream = 0; stream <= 2; stream++) {
            try {
                found.add(Files.readSymbolicLink(Path.of("/proc/" + process.pid() + "/fd/" + stream))
                        .toString());
            } catch (IOException | UnsupportedOperationException closedOrNotOurs) {
                // The process may still be known by its session or its variable.
            }
        }
        found.removeIf(target -> !target.startsWith("pipe:"));
        return found;
    }

    /** A process that has ended counts as alive until it is reaped, which in a container may be never. */
    private static boolean isRunning(ProcessHandle process) {
        return process.isAlive() && !status(process, STATE).equals("Z");
    }

    private static long startOf(ProcessHandle process) {
        String ticks = status(process, START_TIME);
        return ticks.isEmpty() ? 0 : Long.parseLong(ticks);
    }

    /** A field of {@code /proc/pid/stat}, counted from the one after the program's name. */
    private static String status(ProcessHandle process, int field) {
        String stat = read(process, "stat");
        String[] fields = stat.substring(stat.lastIndexOf(')') + 1).strip().split(" ", field + 2);
        return field < fields.length ? fields[field] : "";
    }

    private static String read(ProcessHandle process, String file) {
        try (InputStream in = new FileInputStream("/proc/" + process.pid() + "/" + file)) {
            return new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
        } catch (IOException goneOrNotOurs) {
            return "";
        }
    }
}
