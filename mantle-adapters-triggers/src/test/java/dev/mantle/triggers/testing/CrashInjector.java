package dev.mantle.triggers.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.inject.Module;
import com.google.inject.util.Modules;
import dev.mantle.application.inmemory.InMemoryDatabase;
import dev.mantle.application.inmemory.InMemoryModule;
import dev.mantle.domain.store.TriggerEventStore;
import java.lang.reflect.Proxy;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Cuts a node off from the event log, for good, at its first try to record an event. */
public final class CrashInjector {
    private final CountDownLatch happened = new CountDownLatch(1);
    private final boolean afterCommit;

    /** The node dies with the event read, and either just before it is committed or just after. */
    public CrashInjector(boolean afterCommit) {
        this.afterCommit = afterCommit;
    }

    public void await() throws InterruptedException {
        assertThat(happened.await(30, TimeUnit.SECONDS)).isTrue();
    }

    Module over(InMemoryDatabase database) {
        TriggerEventStore real = database.events();
        TriggerEventStore dying = (TriggerEventStore) Proxy.newProxyInstance(
                TriggerEventStore.class.getClassLoader(),
                new Class<?>[] {TriggerEventStore.class},
                (proxy, method, arguments) -> {
                    if (!method.getName().equals("record")) {
                        return method.invoke(real, arguments);
                    } else if (afterCommit && happened.getCount() > 0) {
                        method.invoke(real, arguments);
                    }
                    happened.countDown();
                    throw new IllegalStateException("the node died");
                });
        return Modules.override(new InMemoryModule(database))
                .with(binder -> binder.bind(TriggerEventStore.class).toInstance(dying));
    }
}
