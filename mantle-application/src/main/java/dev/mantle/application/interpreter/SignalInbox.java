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
        Optional.ofNullable(listeners.remove(signal.key())).ifPresent(Runnable::run);
        return true;
    }

    Optional<Signal> find(String key) {
        return Optional.ofNullable(received.get(key));
    }

    /** Runs the listener now if the signal has come, or else when it does. */
    void whenReceived(String key, Runnable listener) {
        if (received.containsKey(key)) {
            listener.run();
        } else {
            listeners.put(key, listener);
        }
    }

    void removeListener(String key) {
        listeners.remove(key);
    }
}
