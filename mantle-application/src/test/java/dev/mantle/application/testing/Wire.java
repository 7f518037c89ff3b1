package dev.mantle.application.testing;

import com.google.inject.Module;
import dev.mantle.application.inmemory.InMemoryDatabase;
import dev.mantle.domain.UnavailableException;
import dev.mantle.domain.store.ExecutionStore;
import dev.mantle.domain.store.JournalStore;
import dev.mantle.domain.store.LeaseStore;
import dev.mantle.domain.store.NodeStore;
import dev.mantle.domain.store.SignalStore;
import dev.mantle.domain.store.WakeupChannel;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.function.Predicate;

/** What stands between one node and the database, and can fail. */
public final class Wire {
    private static final Set<String> WRITES = Set.of("write", "create", "send");

    private final InMemoryDatabase database;
    private final CompletableFuture<Void> died = new CompletableFuture<>();
    private int writesToLive = Integer.MAX_VALUE;
    private int freezeAfter;
    private CountDownLatch thaw;
    private int answersToLose;
    private int writes;
    private int refused;
    private boolean away;
    private Predicate<Object> poison = argument -> false;

    public Wire(InMemoryDatabase database) {
        this.database = database;
    }

    public Module module() {
        return binder -> {
            binder.bind(JournalStore.class).toInstance(tap(JournalStore.class, database.journal()));
            binder.bind(LeaseStore.class).toInstance(tap(LeaseStore.class, database.leases()));
            binder.bind(NodeStore.class).toInstance(tap(NodeStore.class, database.nodes()));
            binder.bind(WakeupChannel.class).toInstance(WakeupChannel.NONE);
            binder.bind(SignalStore.class).toInstance(tap(SignalStore.class, database.signals()));
            binder.bind(ExecutionStore.class).toInstance(tap(ExecutionStore.class, database.executions()));
        };
    }

    /** The node's process is gone: nothing more reaches the database. */
    public void die() {
        died.complete(null);
    }

    /** The node dies between the commit of that write and its answer. */
    public synchronized void dieAfterWrite(int number) {
        writesToLive = number;
    }

    public CompletableFuture<Void> died() {
        return died;
    }

    public synchronized void setAway(boolean isAway) {
        away = isAway;
    }

    /** The node freezes, with all of its threads, between the commit of that write and its answer. */
    public synchronized void freezeAfterWrite(int number, CountDownLatch until) {
        freezeAfter = number;
        thaw = until;
    }

    /** That many writes are committed, but seem to have failed. */
    public synchronized void loseAnswers(int count) {
        answersToLose = count;
    }

    /** Writes whose batch matches are refused for good. */
    public synchronized void refuse(Predicate<Object> batch) {
        poison = batch;
    }

    public synchronized int writes() {
        return writes;
    }

    public synchronized int refusedWhileAway() {
        return refused;
    }

    private <T> T tap(Class<T> port, T real) {
        return port.cast(Proxy.newProxyInstance(
                port.getClassLoader(), new Class<?>[] {port}, (proxy, method, arguments) -> {
                    try {
                        return method.getDeclaringClass() == Object.class
                                ? method.invoke(real, arguments)
                                : pass(
                                        WRITES.contains(method.getName()),
                                        arguments,
                                        () -> method.invoke(real, arguments));
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                }));
    }

    private synchronized Object pass(boolean isWrite, Object[] arguments, Callable<Object> call) throws Exception {
        if (died.isDone() || (isWrite && poison.test(arguments[0]))) {
            throw new IllegalStateException("refused");
        } else if (away) {
            refused++;
            throw new UnavailableException("away", null);
        }
        Object answer = call.call();
        if (isWrite && ++writes == writesToLive) {
            die();
            throw new IllegalStateException("refused");
        } else if (isWrite && answersToLose > 0 && writes % 2 == 1) {
            answersToLose--;
            throw new UnavailableException("the answer was lost", null);
        } else if (isWrite && writes == freezeAfter) {
            thaw.await();
        }
        return answer;
    }
}
