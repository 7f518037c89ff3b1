package dev.mantle.application.action;

import com.google.inject.AbstractModule;
import com.google.inject.multibindings.Multibinder;
import dev.mantle.domain.definition.ActionCatalog;

/** Binds the registry and the actions that steer an execution. */
public final class ActionModule extends AbstractModule {
    @Override
    protected void configure() {
        bind(ActionRegistry.class);
        bind(ActionCatalog.class).to(ActionRegistry.class);

        Multibinder<FlowAction> flow = Multibinder.newSetBinder(binder(), FlowAction.class);
        flow.addBinding().to(FlowEndAction.class);
        flow.addBinding().to(FlowSleepAction.class);
        flow.addBinding().to(FlowApprovalAction.class);
    }
}
