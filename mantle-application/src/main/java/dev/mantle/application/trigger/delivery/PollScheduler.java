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
    private static final Duration LAST_WAIT = Duration.ofSeconds(3);
    private static final int MOST_POLLS = 256;

    private final TriggerPoll.Dependencies parts;
    private final Map<String, PollingSource> sources;
    private final Node node;
    private final PollWakeup nudge = new PollWakeup();
    private final Set<TriggerPoll> running = ConcurrentHashMap.newKeySet();
    private final Semaphore room = new Semaphore(MOST_POLLS);
    private volatile boolean started;
    private volatile boolean closed;
    private long renewedAt = System.nanoTime();

    @Inject
    PollScheduler(TriggerPoll.Dependencies parts, EventSourceRegistry registry, Node node) {
        this.parts = parts;
        this.sources = registry.ofKind(PollingSource.class);
        this.node = node;
    }

    public void start() {
        if (!sources.isEmpty()) {
            started = true;
            parts.threads().start("triggers", this::serve);
            LOG.atInfo().addKeyValue("types", List.copyOf(sources.keySet())).log("cron scheduler started");
        }
    }

    boolean polls(String type) {
        return started && sources.containsKey(type);
    }

    /** Wakes the scheduler, since a trigger may be due. */
    public void lookNow() {
        nudge.wake();
    }

    private void serve() {
        try {
            while (!closed) {
                try {
                    parts.outages().tryOnce(this::look);
                } catch (UnavailableException | RejectedExecutionException e) {
                    LOG.debug("could not look for due triggers", e);
                } catch (RuntimeException | Error e) {
                    LOG.error("could not look for due triggers", e);
                }
                nudge.await(
                        Collections.min(List.of(INTERVAL, node.leaseDuration().dividedBy(3))));
            }
        } catch (InterruptedException closing) {
            LOG.debug("stopped polling triggers");
        }
    }

    private int look() {
        keepLeases();
        int wanted = room.availablePermits();
        List<TriggerStore.Due> claimed = wanted == 0
                ? List.of()
                : parts.store().claim(node, sources.keySet(), parts.clock().instant(), wanted);
        for (TriggerStore.Due due : claimed) {
            TriggerPoll poll = new TriggerPoll(parts, due);
            room.acquireUninterruptibly();
            running.add(poll);
            if (closed) {
                poll.stop();
            }
            parts.threads().execute(() -> run(poll, claimed.size() == wanted));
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
            nudge.wake();
        }
    }

    private void keepLeases() {
        if (System.nanoTime() - renewedAt >= node.leaseDuration().dividedBy(4).toNanos()) {
            List<TriggerPoll> polls = List.copyOf(running);
            Set<PollLease> kept = polls.isEmpty()
                    ? Set.of()
                    : parts.store()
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
        nudge.wake();
        running.forEach(TriggerPoll::stop);
        try {
            if (room.tryAcquire(MOST_POLLS, LAST_WAIT.toNanos(), TimeUnit.NANOSECONDS)) {
                room.release(MOST_POLLS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
