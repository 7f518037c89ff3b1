package dev.mantle.application.trigger;

import com.google.inject.AbstractModule;
import dev.mantle.application.service.TriggerService;
import dev.mantle.application.trigger.delivery.DeliveryModule;
import jakarta.inject.Singleton;

/** Binds the trigger service and the delivery of events. */
public final class TriggerModule extends AbstractModule {
    @Override
    protected void configure() {
        install(new DeliveryModule());
        bind(TriggerService.class).to(DefaultTriggerService.class).in(Singleton.class);
    }
}
