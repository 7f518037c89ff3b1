package dev.mantle.application.interpreter;

import dev.mantle.domain.store.Signal;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The signals that one execution has received, and the branches that wait for others. */
final class SignalInbox {
    private final Map<String, Signal> received = new HashMap<>();
    private final Map<String, Runnable> listeners = new HashMap<>();

    /** Tells whether the signal is new. */
    boolean add(Signal signal) {
        if (received.putIfAbsent(signal.key(), signal) != null) {
            return false;
        }
        Optional.ofNullable(listeners.get(signal.key())).ifPresent(Runnable::run);
        return true;
    }

    Optional<Signal> find(String key) {
        return Optional.ofNullable(received.get(key));
    }

    void listen(String key, Runnable listener) {
        listeners.put(key, listener);
    }

    /** Runs the listener now if the signal has come, or else when it does. */
    void onceReceived(String key, Runnable listener) {
        if (received.containsKey(key)) {
            listener.run();
        } else {
            listen(key, listener);
        }
    }

    void forget(String key) {
        listeners.remove(key);
    }
}
