package dev.mantle.postgres;

import static java.util.Objects.requireNonNull;

import com.google.inject.Binder;
import com.google.inject.multibindings.OptionalBinder;
import dev.mantle.application.MantleModule;
import dev.mantle.domain.Internal;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.database.DatabaseUrl;
import dev.mantle.domain.store.KeyFileLocation;
import dev.mantle.domain.store.Storage;
import dev.mantle.postgres.connection.ConnectionPool;
import dev.mantle.postgres.connection.ConnectionSource;
import dev.mantle.postgres.embedded.EmbeddedConnections;
import dev.mantle.postgres.embedded.EmbeddedServer;
import dev.mantle.postgres.store.StoreModule;
import java.nio.file.Path;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an engine's workflows, executions and audit trail in PostgreSQL, in the schema {@code mantle}. The engine
 * connects and migrates when it starts. A module holds no connection itself, so it may serve several engines.
 */
public final class PostgresModule extends MantleModule {
    private final Opener opener;
    private final @Nullable KeyFileLocation keyFile;
    private final boolean migrating;
    private final boolean leavingServerRunning;

    private PostgresModule(
            Opener opener, @Nullable KeyFileLocation keyFile, boolean migrating, boolean leavingServerRunning) {
        this.opener = opener;
        this.keyFile = keyFile;
        this.migrating = migrating;
        this.leavingServerRunning = leavingServerRunning;
    }

    /**
     * Borrows your application's connections, one for each transaction, and never closes their source. Its defaults for
     * auto-commit, isolation and {@code search_path} do not matter.
     */
    public static PostgresModule using(DataSource dataSource) {
        requireNonNull(dataSource, "dataSource");
        return new PostgresModule(leaveRunning -> dataSource::getConnection, null, true, false);
    }

    /**
     * Opens a pool of its own.
     *
     * @param url {@code postgres://user:password@host:5432/database?sslmode=require}, or a JDBC URL
     * @throws InvalidInputException if it is neither
     */
    public static PostgresModule at(String url) {
        DatabaseUrl parsed = DatabaseUrl.parse(url);
        return new PostgresModule(leaveRunning -> ConnectionPool.open(() -> parsed), null, true, false);
    }

    /**
     * Runs a server from the bundled binaries, with its data under this directory, or joins the one that runs there.
     * A server that an engine started stops when the last engine that uses it closes. Unless the engine is given
     * a key for stored credentials, it makes one in the file {@code encryption.key} there.
     */
    public static PostgresModule embedded(Path directory) {
        EmbeddedServer server = new EmbeddedServer(directory);
        return new PostgresModule(
                leaveRunning -> EmbeddedConnections.open(server, leaveRunning),
                new KeyFileLocation(directory.toAbsolutePath().resolve("encryption.key")),
                true,
                false);
    }

    /** Refuses to start on a schema that is behind, for databases that are migrated as a step of their own. */
    public PostgresModule withoutMigrating() {
        return new PostgresModule(opener, keyFile, false, leavingServerRunning);
    }

    /** Leaves an embedded server up for later processes when the engine closes. Other servers are never stopped. */
    public PostgresModule leavingServerRunning() {
        return new PostgresModule(opener, keyFile, migrating, true);
    }

    @Internal
    @Override
    protected void configure(Binder binder) {
        PostgresStorage storage = new PostgresStorage(() -> opener.open(leavingServerRunning), migrating);
        binder.bind(Storage.class).toInstance(storage);
        binder.install(new StoreModule(storage));
        if (keyFile != null) {
            OptionalBinder.newOptionalBinder(binder, KeyFileLocation.class)
                    .setBinding()
                    .toInstance(keyFile);
        }
    }

    private interface Opener {
        ConnectionSource open(boolean leaveRunning);
    }
}
