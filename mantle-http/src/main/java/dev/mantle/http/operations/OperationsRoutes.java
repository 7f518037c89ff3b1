package dev.mantle.http.operations;

import dev.mantle.application.concurrent.EngineThreads;
import dev.mantle.application.node.DatabaseRetry;
import dev.mantle.application.telemetry.EngineGauges;
import dev.mantle.application.view.DatabaseStatus;
import dev.mantle.domain.MantleException;
import dev.mantle.domain.UnavailableException;
import dev.mantle.domain.access.Role;
import dev.mantle.domain.value.Values;
import dev.mantle.http.server.HttpEndpoint;
import dev.mantle.http.server.HttpStatusException;
import dev.mantle.http.server.RouteGroup;
import dev.mantle.http.server.ServerExchange;
import dev.mantle.http.server.ServerSettings;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** The routes for probes and scrapers. */
final class OperationsRoutes implements RouteGroup {
    private static final Duration CHECK_TIMEOUT = Duration.ofSeconds(2);

    private final DatabaseStatus database;
    private final DatabaseRetry retry;
    private final EngineThreads threads;
    private final PrometheusMeterRegistry registry;
    private final EngineGauges gauges;
    private final ServerSettings settings;
    private CompletableFuture<Void> check = CompletableFuture.allOf();

    @Inject
    OperationsRoutes(
            DatabaseStatus database,
            DatabaseRetry retry,
            EngineThreads threads,
            PrometheusMeterRegistry registry,
            EngineGauges gauges,
            ServerSettings settings) {
        this.database = database;
        this.retry = retry;
        this.threads = threads;
        this.registry = registry;
        this.gauges = gauges;
        this.settings = settings;
    }

    @Override
    public List<HttpEndpoint> endpoints() {
        return List.of(
                HttpEndpoint.get("/healthz", null, exchange -> exchange.reply(Values.ordered("status", "ok"))),
                HttpEndpoint.get("/readyz", null, this::ready),
                HttpEndpoint.get("/metrics", settings.metricsAuth() ? Role.VIEWER : null, this::metrics));
    }

    private void ready(ServerExchange exchange) {
        try {
            currentCheck().get(CHECK_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException | TimeoutException | InterruptedException e) {
            boolean answered =
                    e.getCause() instanceof MantleException && !(e.getCause() instanceof UnavailableException);
            throw new HttpStatusException(
                    503, answered ? "the database's schema is not this version's" : "the database is unavailable");
        }
        if (retry.hasStuckWork()) {
            throw new HttpStatusException(503, "the database is unavailable");
        }
        exchange.reply(Values.ordered("status", "ok"));
    }

    /** Probes share the check that is in progress, so that checks do not pile up while the database hangs. */
    private synchronized CompletableFuture<Void> currentCheck() {
        if (check.isDone()) {
            check = CompletableFuture.runAsync(database::check, threads);
        }
        return check;
    }

    private void metrics(ServerExchange exchange) {
        gauges.refresh();
        exchange.context()
                .contentType("text/plain; version=0.0.4; charset=utf-8")
                .result(registry.scrape());
    }
}
