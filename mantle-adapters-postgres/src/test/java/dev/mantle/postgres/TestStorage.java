package dev.mantle.postgres;

import com.google.inject.Guice;
import com.google.inject.Injector;
import dev.mantle.application.format.json.JacksonJson;
import dev.mantle.domain.definition.WorkflowSource;
import dev.mantle.domain.store.DefinitionStore;
import dev.mantle.domain.store.StoreLifecycle;
import dev.mantle.domain.store.WakeupChannel;
import dev.mantle.domain.value.Json;
import java.time.Instant;
import java.util.Map;

/** The stores of one engine, without the rest of it. */
public final class TestStorage implements AutoCloseable {
    private final Injector injector;

    private TestStorage(Injector injector) {
        this.injector = injector;
    }

    public static TestStorage open(PostgresModule module) {
        Injector injector = Guice.createInjector(
                module.bindings(), binder -> binder.bind(Json.class).toInstance(new JacksonJson()));
        injector.getInstance(StoreLifecycle.class).open();
        return new TestStorage(injector);
    }

    public int apply(String text) {
        return definitions()
                .add(Map.of("orders", new WorkflowSource(text, Map.of())), Map.of(), Map.of(), "ada", Instant.now())
                .get(0)
                .version()
                .version();
    }

    public DefinitionStore definitions() {
        return injector.getInstance(DefinitionStore.class);
    }

    WakeupChannel wakeups() {
        return injector.getInstance(WakeupChannel.class);
    }

    void check() {
        injector.getInstance(StoreLifecycle.class).check();
    }

    @Override
    public void close() {
        injector.getInstance(StoreLifecycle.class).close();
    }
}
