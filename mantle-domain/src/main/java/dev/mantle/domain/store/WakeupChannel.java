package dev.mantle.domain.store;

import java.util.Optional;

/**
 * Tells other nodes that there may be work for them. A wake-up can be lost, and a node may hear none at all, so every
 * node also polls.
 */
public interface WakeupChannel {
    /** For stores that one process keeps to itself. */
    WakeupChannel NONE = new WakeupChannel() {
        @Override
        public void send(Node from) {}

        @Override
        public Optional<Listener> listener(Node node, Runnable onWakeup) {
            return Optional.empty();
        }
    };

    /** Wakes every other node that listens. Call it after the commit that they are to find. */
    void send(Node from);

    /** Gives nothing if this node has no way to listen. */
    Optional<Listener> listener(Node node, Runnable onWakeup);

    /** One node's listening, which needs a thread of its own. */
    interface Listener extends AutoCloseable {
        /** Listens, through any outage, until it is closed or finds that it cannot. */
        void serve();

        /** May be called from any thread, and does not wait. */
        @Override
        void close();
    }
}
