package dev.mantle.application.trigger;

import com.google.inject.AbstractModule;
import dev.mantle.application.event.EventModule;
import dev.mantle.application.service.TriggerService;
import jakarta.inject.Singleton;

/** Binds the trigger service and the path that events take. */
public final class TriggerModule extends AbstractModule {
    @Override
    protected void configure() {
        install(new EventModule());
        bind(TriggerService.class).to(Triggers.class).in(Singleton.class);
    }
}
