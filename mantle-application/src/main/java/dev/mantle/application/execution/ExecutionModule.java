package dev.mantle.application.execution;

import com.google.inject.AbstractModule;
import com.google.inject.multibindings.Multibinder;
import dev.mantle.application.action.ActionModule;
import dev.mantle.application.action.FlowAction;
import dev.mantle.application.interpreter.InterpreterModule;
import dev.mantle.application.node.NewExecutionFactory;
import dev.mantle.application.node.NodeModule;
import dev.mantle.application.service.ExecutionService;
import dev.mantle.application.service.HistoryService;
import jakarta.inject.Singleton;
import java.util.List;

/** Binds the services of this package, and the engine behind them. */
public final class ExecutionModule extends AbstractModule {
    @Override
    protected void configure() {
        install(new ActionModule());
        install(new InterpreterModule());
        install(new NodeModule());
        List.of(
                        ExecutionLauncher.class,
                        ExecutionResumer.class,
                        ExecutionCanceller.class,
                        ApprovalHandler.class,
                        ExecutionReader.class,
                        ChildExecutions.class,
                        DefaultExecutionService.Dependencies.class)
                .forEach(this::bind);
        bind(NewExecutionFactory.class).to(ExecutionLauncher.class);
        bind(ExecutionService.class).to(DefaultExecutionService.class).in(Singleton.class);
        bind(HistoryService.class).to(DefaultHistoryService.class).in(Singleton.class);
        Multibinder.newSetBinder(binder(), FlowAction.class).addBinding().to(WorkflowRunAction.class);
    }
}
