package dev.mantle.application.node;

import static java.util.Objects.requireNonNull;

import dev.mantle.domain.MantleException;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The callers on this node that wait for executions to end. */
@Singleton
public final class CompletionListeners {
    private final ConcurrentMap<ExecutionId, List<Listener>> listeners = new ConcurrentHashMap<>();
    private final PollWakeup wakeup;
    private volatile boolean closed;

    @Inject
    CompletionListeners(PollWakeup wakeup) {
        this.wakeup = wakeup;
    }

    /** Begins a wait. With {@code follow}, this node itself runs the execution and its children when nobody else does. */
    public Listener open(ExecutionId id, boolean follow) {
        Listener listener = new Listener(id, follow);
        listeners.merge(
                id,
                List.of(listener),
                (open, added) -> Stream.concat(open.stream(), added.stream()).toList());
        if (closed) {
            close();
        }
        return listener;
    }

    /** As {@link #open}, for an execution that exists, and so may be ready to claim or over already. */
    public Listener openAndPoll(ExecutionId id, boolean follow) {
        Listener listener = open(id, follow);
        wakeup.wake();
        return listener;
    }

    Set<ExecutionId> watched() {
        return Set.copyOf(listeners.keySet());
    }

    boolean isFollowed(ExecutionId id) {
        return listeners.getOrDefault(id, List.of()).stream().anyMatch(listener -> listener.follow);
    }

    /** @param execution gives it if this node has it at hand; it is not asked unless someone is waiting */
    void ended(ExecutionId id, Supplier<Optional<Execution>> execution) {
        List<Listener> open = listeners.remove(id);
        if (open != null) {
            Optional<Execution> ended = execution.get();
            open.forEach(listener -> listener.ended.complete(ended));
        }
    }

    void close() {
        closed = true;
        listeners.forEach((id, open) -> open.forEach(listener -> listener.ended.completeExceptionally(
                new MantleException("the engine was closed before execution " + id + " ended; it can be resumed"))));
    }

    /** One caller's wait. */
    public final class Listener implements AutoCloseable {
        private final CompletableFuture<Optional<Execution>> ended = new CompletableFuture<>();
        private final ExecutionId id;
        private final boolean follow;

        private Listener(ExecutionId id, boolean follow) {
            this.id = id;
            this.follow = follow;
        }

        /** Waits until it ends or the time is up. Gives the execution only if it ended on this node. */
        public Optional<Execution> await(Duration time) {
            try {
                return ended.get(TimeUnit.NANOSECONDS.convert(time), TimeUnit.NANOSECONDS);
            } catch (TimeoutException stillGoing) {
                return Optional.empty();
            } catch (ExecutionException e) {
                throw new MantleException(
                        String.valueOf(requireNonNull(e.getCause()).getMessage()), e.getCause());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new MantleException("interrupted while waiting for execution " + id + ", which goes on", e);
            }
        }

        @Override
        public void close() {
            listeners.computeIfPresent(
                    id,
                    (key, open) -> open.equals(List.of(this))
                            ? null
                            : open.stream().filter(other -> !other.equals(this)).toList());
        }
    }
}
