package dev.mantle.connectors.pool;

import dev.mantle.domain.action.Credential;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A bounded pool for each credential's name. A connection is only reused with the fields that opened it, so the pool
 * follows a credential that changes.
 */
public final class ConnectionPools<C extends PooledConnection> implements AutoCloseable {
    private final String name;
    private final int size;
    private final Duration maxIdle;
    private final Map<String, Semaphore> permits = new ConcurrentHashMap<>();
    private final Deque<IdleConnection<C>> idle = new ArrayDeque<>();
    private @Nullable ScheduledExecutorService sweeper;
    private boolean closed;

    public ConnectionPools(String name, int size, Duration maxIdle) {
        this.name = name;
        this.size = size;
        this.maxIdle = maxIdle;
    }

    /** Waits until the pool has capacity, and returns an idle connection that is still alive, or else a new one. */
    public BorrowedConnection<C> borrow(Credential credential, Supplier<C> open) throws InterruptedException {
        Semaphore places = permits.computeIfAbsent(credential.name(), unused -> new Semaphore(size, true));
        places.acquire();
        try {
            C connection = reuse(credential).orElseGet(open);
            return new BorrowedConnection<>(connection, kept -> {
                if (!kept || !addIdle(credential, connection)) {
                    connection.close();
                }
                places.release();
            });
        } catch (RuntimeException | Error e) {
            places.release();
            throw e;
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (sweeper != null) {
            sweeper.shutdownNow();
        }
        discard(entry -> true);
    }

    private Optional<C> reuse(Credential credential) {
        Optional<C> kept = take(credential);
        if (kept.isPresent() && !kept.get().isAlive()) {
            // The older connections are probably dead too, and checking each could take long.
            kept.get().close();
            discard(entry -> entry.credential().equals(credential));
            return Optional.empty();
        }
        return kept;
    }

    private synchronized Optional<C> take(Credential credential) {
        discard(entry -> entry.credential().name().equals(credential.name())
                && !entry.credential().equals(credential));
        Optional<IdleConnection<C>> newest = idle.stream()
                .filter(entry -> entry.credential().equals(credential))
                .findFirst();
        newest.ifPresent(idle::remove);
        return newest.map(IdleConnection::connection);
    }

    private synchronized boolean addIdle(Credential credential, C connection) {
        if (closed) {
            return false;
        }
        idle.addFirst(new IdleConnection<>(credential, connection, System.nanoTime()));
        if (sweeper == null) {
            sweeper = Executors.newSingleThreadScheduledExecutor(this::thread);
            long pace = maxIdle.toNanos() / 4;
            var unused = sweeper.scheduleWithFixedDelay(this::closeExpired, pace, pace, TimeUnit.NANOSECONDS);
        }
        return true;
    }

    private void closeExpired() {
        discard(entry -> System.nanoTime() - entry.since() > maxIdle.toNanos());
    }

    private synchronized void discard(Predicate<IdleConnection<C>> unwanted) {
        for (IdleConnection<C> entry : idle.stream().filter(unwanted).toList()) {
            idle.remove(entry);
            entry.connection().close();
        }
    }

    private Thread thread(Runnable work) {
        Thread thread = new Thread(work, "mantle-" + name + "-pool");
        thread.setDaemon(true);
        return thread;
    }

    private record IdleConnection<C>(Credential credential, C connection, long since) {}
}
