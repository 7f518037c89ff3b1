package dev.mantle.application.wiring;

import com.google.inject.Binder;
import com.google.inject.Module;
import dev.mantle.application.MantleModule;

/** Wraps a Guice module so that the builder accepts it. */
public final class GuiceModuleAdapter extends MantleModule {
    private final Module bindings;

    public GuiceModuleAdapter(Module bindings) {
        this.bindings = bindings;
    }

    @Override
    protected void configure(Binder binder) {
        binder.install(bindings);
    }
}
