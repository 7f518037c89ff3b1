package dev.mantle.application.heap;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Bytes that are reserved before they are allocated. Requests that do not fit wait in order, but a limited number that
 * do fit may overtake each. One is granted past the budget when every holder is itself waiting, so that neither a large
 * request nor a second one waits forever.
 */
public final class MemoryBudget {
    private static final int MAX_OVERTAKES = 100;

    private final long capacity;
    private final Deque<Request> waiting = new ArrayDeque<>();
    private long reserved;
    private int holders;
    private int overtakes;

    public MemoryBudget(long capacity) {
        this.capacity = capacity;
    }

    /** An empty reservation. */
    public Reservation newReservation() {
        return new Reservation(null);
    }

    public synchronized long reservedBytes() {
        return reserved;
    }

    public synchronized int waitingRequests() {
        return waiting.size();
    }

    private void grantWhatFits() {
        for (Request next = takeNext(); next != null; next = takeNext()) {
            next.granted().complete(null);
        }
    }

    private synchronized @Nullable Request takeNext() {
        Request next = waiting.peek();
        if (next == null) {
            return null;
        } else if (fits(next) || waitingHolders() == holders) {
            overtakes = 0;
        } else {
            next = overtakes == MAX_OVERTAKES
                    ? null
                    : waiting.stream().filter(this::fits).findFirst().orElse(null);
            if (next == null) {
                return null;
            }
            overtakes++;
        }
        waiting.remove(next);
        holders += next.reservation().bytes == 0 ? 1 : 0;
        next.reservation().bytes += next.bytes();
        reserved += next.bytes();
        return next;
    }

    private boolean fits(Request request) {
        return request.bytes() <= capacity - reserved;
    }

    private long waitingHolders() {
        return waiting.stream()
                .flatMap(request -> request.reservation().holdersWaitingWithIt())
                .distinct()
                .count();
    }

    /** What one piece of work holds. */
    public final class Reservation {
        private final @Nullable Reservation outer;
        private volatile boolean used;
        private long bytes;

        private Reservation(@Nullable Reservation outer) {
            this.outer = outer;
        }

        /** An empty reservation for work that this one's work waits for. */
        public Reservation nested() {
            return new Reservation(this);
        }

        /** Asks for more. The result completes when that is granted, and is cancelled by {@link #release()}. */
        public CompletableFuture<Void> add(long more) {
            Request request = new Request(this, Math.max(1, more), new CompletableFuture<>());
            used = true;
            synchronized (MemoryBudget.this) {
                // A holder goes first, since it frees what it holds only once it has finished.
                if (holdersWaitingWithIt().findAny().isPresent()) {
                    waiting.addFirst(request);
                } else {
                    waiting.addLast(request);
                }
            }
            grantWhatFits();
            return request.granted();
        }

        /** Whether anything was ever asked for. */
        public boolean isUsed() {
            return used;
        }

        /** Gives everything back, and withdraws any request. */
        public void release() {
            List<Request> withdrawn;
            synchronized (MemoryBudget.this) {
                withdrawn = waiting.stream()
                        .filter(request -> request.reservation().equals(this))
                        .toList();
                waiting.removeAll(withdrawn);
                holders -= bytes == 0 ? 0 : 1;
                reserved -= bytes;
                bytes = 0;
            }
            withdrawn.forEach(request -> request.granted().cancel(false));
            grantWhatFits();
        }

        private Stream<Reservation> holdersWaitingWithIt() {
            return Stream.concat(
                    bytes == 0 ? Stream.empty() : Stream.of(this),
                    outer == null ? Stream.empty() : outer.holdersWaitingWithIt());
        }
    }

    private record Request(Reservation reservation, long bytes, CompletableFuture<Void> granted) {}
}
