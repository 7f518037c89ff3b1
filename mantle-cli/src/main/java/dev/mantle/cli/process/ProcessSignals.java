package dev.mantle.cli.process;

import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.LoggerFactory;

/**
 * Handles SIGINT and SIGTERM separately, which a shutdown hook cannot. The JDK's signal class is used by reflection,
 * since javac warns about it.
 */
final class ProcessSignals implements StopSignals {
    private static final int KILLED_BY_SIGNAL = 128;

    @Override
    public void handle(Runnable interrupted, Runnable terminated) {
        trap("INT", 2, interrupted);
        trap("TERM", 15, terminated);
        trap("HUP", 1, terminated);
    }

    private static void trap(String name, int number, Runnable handler) {
        AtomicBoolean seen = new AtomicBoolean();
        Runnable once = () -> {
            // A closing terminal often sends its signal twice.
            if (!seen.getAndSet(true)) {
                handler.run();
            } else if (!name.equals("HUP")) {
                System.exit(KILLED_BY_SIGNAL + number);
            }
        };
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> listener = Class.forName("sun.misc.SignalHandler");
            var run = MethodHandles.publicLookup()
                    .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                    .bindTo(once);
            signal.getMethod("handle", signal, listener)
                    .invoke(
                            null,
                            signal.getConstructor(String.class).newInstance(name),
                            MethodHandleProxies.asInterfaceInstance(
                                    listener, MethodHandles.dropArguments(run, 0, signal)));
        } catch (ReflectiveOperationException e) {
            LoggerFactory.getLogger(ProcessSignals.class).debug("SIG{} cannot be handled here", name, e);
        }
    }
}
