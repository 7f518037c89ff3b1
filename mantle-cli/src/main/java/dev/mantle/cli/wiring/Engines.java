package dev.mantle.cli.wiring;

import dev.mantle.application.MantleBuilder;
import dev.mantle.application.language.cel.CelExpressions;
import dev.mantle.application.language.json.JacksonJson;
import dev.mantle.application.memory.InMemoryModule;
import dev.mantle.application.wiring.Wiring;
import dev.mantle.cli.config.Configuration;
import dev.mantle.cli.host.Background;
import dev.mantle.cli.host.Host;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Starts a command's engines when it first asks for them, and closes them at its end. */
public final class Engines implements AutoCloseable {
    private final Host host;
    private final Configuration configuration;
    private final Database database;
    private @Nullable Engine offline;
    private @Nullable CompletableFuture<Engine> online;

    public Engines(Host host, Configuration configuration, Database database) {
        this.host = host;
        this.configuration = configuration;
        this.database = database;
    }

    /** An engine with no database. */
    public Engine offline() {
        if (offline == null) {
            offline = new Engine(host, configuration, new Wiring(new InMemoryModule()));
        }
        return offline;
    }

    public Engine online() {
        try {
            return connect(Runnable::run).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** An engine for a server, which migrates the database. The caller closes it. */
    public Engine server(UnaryOperator<MantleBuilder> changes) {
        return new Engine(host, configuration, database.migratingModule(), changes);
    }

    /** Connects while the caller reads its files, unless a server would have to be started for files that may be broken. */
    public void connectEarly() {
        if (database.isUp()) {
            var unused = connect(new Background("connect"));
        }
    }

    /** Loads the expression language, which is slow to load, beside whatever the caller does next. */
    public static void loadExpressionsEarly() {
        new Background("expressions").execute(() -> new CelExpressions(new JacksonJson()).warmUp());
    }

    @Override
    public void close() {
        if (offline != null) {
            offline.close();
        }
        if (online != null) {
            // A connection that is still being made was not needed, and is not waited for.
            var unused = online.thenAccept(Engine::close);
        }
    }

    private CompletableFuture<Engine> connect(Executor executor) {
        if (online == null) {
            online = CompletableFuture.supplyAsync(() -> new Engine(host, configuration, database.module()), executor);
        }
        return online;
    }
}
