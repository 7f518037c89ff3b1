package dev.mantle.application.wiring;

import com.google.inject.Binder;
import com.google.inject.Module;
import dev.mantle.application.MantleModule;

/** Any Guice module, as one that the builder takes. */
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
