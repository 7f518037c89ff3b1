package dev.mantle.benchmarks.faults;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Decides whether the reply to a commit is delivered, delayed or dropped, by the changes that the commit holds. */
final class CommitInterceptor {
    private static final String ADOPTION = "adoption from ";
    private static final Map<String, Integer> TO_LOSE = Map.of("checkpoint", 3, "end", 1, "creation", 2, "claim", 1);

    private final Map<String, Integer> toLose = new HashMap<>();
    private final Map<String, Integer> lost = new TreeMap<>();
    private @Nullable Adoption awaited;

    /** The next few answers of each kind are dropped with their connections. */
    synchronized void loseAnswers() {
        TO_LOSE.forEach((change, count) -> toLose.merge(change, count, Integer::sum));
    }

    synchronized Map<String, Integer> lost() {
        return new TreeMap<>(lost);
    }

    /** Watches for the next adoption of one of the process's executions, and keeps its answer back until closed. */
    synchronized Adoption catchAdoptionFrom(String process) {
        awaited = new Adoption(ADOPTION + process);
        return awaited;
    }

    boolean letThrough(Set<String> changes) {
        Adoption adoption;
        synchronized (this) {
            adoption = awaited != null && changes.contains(awaited.change) ? awaited : null;
            if (adoption == null) {
                return changes.stream().noneMatch(this::loses);
            }
        }
        adoption.caught = true;
        return adoption.released.join();
    }

    private boolean loses(String change) {
        if (toLose.getOrDefault(change, 0) == 0) {
            return false;
        }
        toLose.merge(change, -1, Integer::sum);
        lost.merge(change, 1, Integer::sum);
        return true;
    }

    static final class Adoption implements AutoCloseable {
        private final String change;
        private final CompletableFuture<Boolean> released = new CompletableFuture<>();
        private volatile boolean caught;

        private Adoption(String change) {
            this.change = change;
        }

        boolean isCaught() {
            return caught;
        }

        void release() {
            released.complete(true);
        }

        @Override
        public void close() {
            release();
        }
    }
}
