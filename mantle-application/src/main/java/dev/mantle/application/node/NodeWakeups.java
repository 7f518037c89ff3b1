package dev.mantle.application.node;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.mantle.application.concurrent.EngineThreads;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.store.Node;
import dev.mantle.domain.store.WakeupChannel;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends wake-ups to the other nodes, and passes theirs to this node's poller. One thread sends them, so no commit waits
 * for one, and all that are asked for within a few milliseconds become one.
 */
@Singleton
public final class NodeWakeups {
    private static final Logger LOG = LoggerFactory.getLogger(NodeWakeups.class);

    /** Each wake-up makes every other worker poll. */
    private static final Duration MIN_INTERVAL = Duration.ofMillis(5);

    /** An unavailable database must not hold up the close. */
    private static final Duration MAX_LAST_SEND = Duration.ofSeconds(1);

    private final WakeupChannel channel;
    private final Node node;
    private final PollWakeup poller;
    private final LeaseRegistry registry;
    private final PollWakeup sender = new PollWakeup();
    private final AtomicBoolean wanted = new AtomicBoolean();
    private volatile @Nullable Thread sendingThread;
    private volatile WakeupChannel.@Nullable Listener listener;
    private volatile boolean closing;

    @Inject
    NodeWakeups(WakeupChannel channel, Node node, PollWakeup poller, LeaseRegistry registry) {
        this.channel = channel;
        this.node = node;
        this.poller = poller;
        this.registry = registry;
    }

    void start(EngineThreads threads, boolean listen) {
        sendingThread = threads.start("wakeup-sender", this::sendUntilClosed);
        if (listen) {
            channel.listener(node, poller::wake).ifPresent(opened -> {
                listener = opened;
                threads.start("wakeup-listener", opened::serve);
            });
        }
    }

    /** Call this when a signal to the execution has been committed. */
    public void signalled(ExecutionId execution) {
        poller.wake();
        if (!registry.holds(execution)) {
            wakeOthers();
        }
    }

    /** Call this when work has been committed that this node will not take at once. */
    void wakeOthers() {
        wanted.set(true);
        sender.wake();
    }

    private void sendUntilClosed() {
        try {
            while (!closing) {
                sender.await(ChronoUnit.FOREVER.getDuration());
                if (sendIfWanted() && !closing) {
                    TimeUnit.NANOSECONDS.sleep(MIN_INTERVAL.toNanos());
                }
            }
            sendIfWanted();
        } catch (InterruptedException e) {
            LOG.debug("stopped sending wake-ups");
        }
    }

    private boolean sendIfWanted() {
        boolean send = wanted.getAndSet(false);
        try {
            if (send) {
                channel.send(node);
            }
        } catch (RuntimeException e) {
            LOG.debug("could not wake the other nodes, which find the work when they poll", e);
        }
        return send;
    }

    /** Sends what is still wanted, since a command exits as soon as it has started or approved something. */
    void close() {
        closing = true;
        sender.wake();
        Optional.ofNullable(listener).ifPresent(WakeupChannel.Listener::close);
        Optional.ofNullable(sendingThread)
                .ifPresent(thread -> Uninterruptibles.joinUninterruptibly(thread, MAX_LAST_SEND));
    }
}
