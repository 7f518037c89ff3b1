package dev.mantle.cli.wiring;

import dev.mantle.application.Mantle;
import dev.mantle.application.MantleBuilder;
import dev.mantle.application.MantleModule;
import dev.mantle.application.interpreter.ExecutionObserver;
import dev.mantle.application.service.CredentialService;
import dev.mantle.application.service.ExecutionService;
import dev.mantle.application.service.HistoryService;
import dev.mantle.application.service.KeyService;
import dev.mantle.application.service.PluginService;
import dev.mantle.application.service.TriggerService;
import dev.mantle.application.service.WorkflowService;
import dev.mantle.application.wiring.Wiring;
import dev.mantle.cli.config.Configuration;
import dev.mantle.cli.config.Options;
import dev.mantle.cli.config.ResetMode;
import dev.mantle.cli.host.Host;
import dev.mantle.connectors.ConnectorsModule;
import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.triggers.TriggersModule;
import java.util.List;
import java.util.function.UnaryOperator;

/** A started engine that runs only what its command waits for. */
public final class Engine implements AutoCloseable {
    private final Relay relay = new Relay();
    private final Internals internals = new Internals(relay);
    private final Mantle mantle;

    Engine(Host host, Configuration configuration, MantleModule storage) {
        this(host, configuration, storage, builder -> builder);
    }

    Engine(Host host, Configuration configuration, MantleModule storage, UnaryOperator<MantleBuilder> changes) {
        MantleBuilder builder = Mantle.builder();
        int resetDay =
                configuration.get(Options.RESET_MODE) == ResetMode.ROLLING ? configuration.get(Options.RESET_DAY) : 1;
        configuration.get(Options.MONTHLY_TOKENS).ifPresent(tokens -> builder.monthlyTokenLimit(tokens, resetDay));
        configuration.get(Options.ENCRYPTION_KEY).ifPresent(builder::encryptionKey);
        configuration.get(Options.PLUGINS_DIRECTORY).ifPresent(builder::pluginsDirectory);
        builder.with(storage)
                .with(new ConnectorsModule().httpDeny(configuration.get(Options.HTTP_DENY)))
                .with(new TriggersModule().minPollInterval(configuration.get(Options.MIN_POLL_INTERVAL)))
                .with(new Wiring(internals))
                .workers(false)
                .actor("cli")
                .clock(host.clock())
                .environment(host.environment())
                .env(configuration.env())
                .workingDirectory(host.workingDirectory())
                .filesDirectory(configuration.home().resolve("files"))
                .leaseDuration(configuration.get(Options.LEASE_DURATION))
                .capacity(configuration.get(Options.CAPACITY))
                .shutdownGrace(configuration.get(Options.SHUTDOWN_GRACE))
                .maxDefinitionBytes(configuration.get(Options.DEFINITION_SIZE))
                .maxSteps(configuration.get(Options.STEPS))
                .maxOutputBytes(configuration.get(Options.OUTPUT_SIZE))
                .maxWorkflowDepth(configuration.get(Options.WORKFLOW_DEPTH));
        mantle = changes.apply(builder).start();
    }

    public WorkflowService workflows() {
        return mantle.workflows();
    }

    public ExecutionService executions() {
        return mantle.executions();
    }

    public TriggerService triggers() {
        return mantle.triggers();
    }

    public KeyService keys() {
        return mantle.keys();
    }

    public HistoryService history() {
        return mantle.history();
    }

    public CredentialService credentials() {
        return mantle.credentials();
    }

    public PluginService plugins() {
        return mantle.plugins();
    }

    public List<ActionDeclaration> actions() {
        return mantle.actions();
    }

    /** One of the bindings that {@link Internals} lists. */
    public <T> T internal(Class<T> type) {
        return internals.get(type);
    }

    public void observe(ExecutionObserver observer) {
        relay.to(observer);
    }

    /** A second caller waits for the first, so the process does not end while executions are being given back. */
    @Override
    public synchronized void close() {
        mantle.close();
    }
}
