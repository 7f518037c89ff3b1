package dev.mantle.application;

import com.google.inject.Binder;
import com.google.inject.Module;
import dev.mantle.domain.Internal;

/**
 * A part of Mantle that is added with {@link MantleBuilder#with}: {@code PostgresModule}, {@code ConnectorsModule},
 * {@code TriggersModule} or {@code HttpModule}. Your application adds its own actions and event sources through the builder, and
 * does not extend this class.
 */
public abstract class MantleModule {

    @Internal
    protected MantleModule() {}

    /** For the builder, and for tests that override some of the bindings. */
    @Internal
    public final Module bindings() {
        return this::configure;
    }

    /** Called once for each engine that starts with this module. */
    @Internal
    protected abstract void configure(Binder binder);
}
