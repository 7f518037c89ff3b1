package dev.mantle.application.trigger.delivery;

import static java.util.Objects.requireNonNull;

import dev.mantle.application.node.PollWakeup;
import dev.mantle.application.trigger.source.EventSourceRegistry;
import dev.mantle.domain.UnavailableException;
import dev.mantle.domain.store.Node;
import dev.mantle.domain.store.PollLease;
import dev.mantle.domain.store.TriggerStore;
import dev.mantle.domain.trigger.PollingSource;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Claims the triggers that are due, and polls each on a thread of its own, so that none delays another. */
@Singleton
public final class PollScheduler implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(PollScheduler.class);
    private static final Duration INTERVAL = Duration.ofMillis(250);
    private static final Duration SHUTDOWN_WAIT = Duration.ofSeconds(3);
    private static final int MAX_POLLS = 256;

    private final TriggerPoll.Dependencies dependencies;
    private final Map<String, PollingSource> sources;
    private final Node node;
    private final PollWakeup wakeup = new PollWakeup();
    private final Set<TriggerPoll> running = ConcurrentHashMap.newKeySet();
    private final Semaphore room = new Semaphore(MAX_POLLS);
    private volatile boolean started;
    private volatile boolean closed;
    private long renewedAt = System.nanoTime();

    @Inject
    PollScheduler(TriggerPoll.Dependencies dependencies, EventSourceRegistry registry, Node node) {
        this.dependencies = dependencies;
        this.sources = registry.ofKind(PollingSource.class);
        this.node = node;
    }

    public void start() {
        if (!sources.isEmpty()) {
            started = true;
            dependencies.threads().start("triggers", this::runUntilClosed);
            LOG.atInfo().addKeyValue("types", List.copyOf(sources.keySet())).log("cron scheduler started");
        }
    }

    boolean polls(String type) {
        return started && sources.containsKey(type);
    }

    /** Wakes the scheduler, since a trigger may be due. */
    public void wakeUp() {
        wakeup.wake();
    }

    private void runUntilClosed() {
        try {
            while (!closed) {
                try {
                    dependencies.retry().tryOnce(this::claimDueTriggers);
                } catch (UnavailableException | RejectedExecutionException e) {
                    LOG.debug("could not look for due triggers", e);
                } catch (RuntimeException | Error e) {
                    LOG.error("could not look for due triggers", e);
                }
                wakeup.await(
                        Collections.min(List.of(INTERVAL, node.leaseDuration().dividedBy(3))));
            }
        } catch (InterruptedException closing) {
            LOG.debug("stopped polling triggers");
        }
    }

    private int claimDueTriggers() {
        renewLeases();
        int wanted = room.availablePermits();
        List<TriggerStore.Due> claimed = wanted == 0
                ? List.of()
                : dependencies
                        .store()
                        .claim(node, sources.keySet(), dependencies.clock().instant(), wanted);
        for (TriggerStore.Due due : claimed) {
            TriggerPoll poll = new TriggerPoll(dependencies, due);
            room.acquireUninterruptibly();
            running.add(poll);
            if (closed) {
                poll.stop();
            }
            dependencies.threads().execute(() -> run(poll, claimed.size() == wanted));
        }
        return claimed.size();
    }

    private void run(TriggerPoll poll, boolean othersAreDue) {
        boolean again = othersAreDue;
        try {
            again |= !poll.run(requireNonNull(sources.get(poll.trigger().type())))
                    .isAfter(poll.now());
        } catch (RuntimeException e) {
            LOG.warn(
                    "could not record the poll of trigger {}: {}",
                    poll.trigger().id(),
                    e.toString());
        } finally {
            running.remove(poll);
            room.release();
        }
        if (again) {
            wakeup.wake();
        }
    }

    private void renewLeases() {
        if (System.nanoTime() - renewedAt >= node.leaseDuration().dividedBy(4).toNanos()) {
            List<TriggerPoll> polls = List.copyOf(running);
            Set<PollLease> kept = polls.isEmpty()
                    ? Set.of()
                    : dependencies
                            .store()
                            .renew(node, polls.stream().map(TriggerPoll::lease).toList());
            polls.stream()
                    .filter(poll -> poll.isOverdue() || !kept.contains(poll.lease()))
                    .forEach(TriggerPoll::stop);
            renewedAt = System.nanoTime();
        }
    }

    /** Stops the polls and releases their leases, so that another node continues at once. */
    @Override
    public void close() {
        closed = true;
        wakeup.wake();
        running.forEach(TriggerPoll::stop);
        try {
            if (room.tryAcquire(MAX_POLLS, SHUTDOWN_WAIT.toNanos(), TimeUnit.NANOSECONDS)) {
                room.release(MAX_POLLS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
