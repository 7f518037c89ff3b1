package dev.mantle.http.operations;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import com.google.inject.multibindings.Multibinder;
import dev.mantle.application.interpreter.ExecutionObserver;
import dev.mantle.application.node.BackgroundService;
import dev.mantle.application.node.ExecutionLifecycleObserver;
import dev.mantle.application.telemetry.ActivityLog;
import dev.mantle.application.telemetry.MetricsModule;
import dev.mantle.http.server.RouteGroup;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import jakarta.inject.Singleton;

/** Binds the health checks, the metrics and the activity log. */
public final class OperationsModule extends AbstractModule {
    @Override
    protected void configure() {
        install(new MetricsModule());
        Multibinder.newSetBinder(binder(), MeterRegistry.class).addBinding().to(PrometheusMeterRegistry.class);
        Multibinder.newSetBinder(binder(), RouteGroup.class).addBinding().to(OperationsRoutes.class);
        Multibinder.newSetBinder(binder(), BackgroundService.class).addBinding().to(JvmMetrics.class);
        Multibinder.newSetBinder(binder(), ExecutionObserver.class).addBinding().to(ActivityLog.class);
        Multibinder.newSetBinder(binder(), ExecutionLifecycleObserver.class)
                .addBinding()
                .to(ActivityLog.class);
    }

    @Provides
    @Singleton
    PrometheusMeterRegistry registry() {
        return new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    }
}
