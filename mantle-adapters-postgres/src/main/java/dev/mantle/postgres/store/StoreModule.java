package dev.mantle.postgres.store;

import com.google.common.base.Suppliers;
import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import dev.mantle.domain.budget.TokenLedger;
import dev.mantle.domain.store.ApiKeyStore;
import dev.mantle.domain.store.AuditTrail;
import dev.mantle.domain.store.CredentialStore;
import dev.mantle.domain.store.DefinitionStore;
import dev.mantle.domain.store.EndedExecutions;
import dev.mantle.domain.store.EventLog;
import dev.mantle.domain.store.ExecutionStore;
import dev.mantle.domain.store.Journal;
import dev.mantle.domain.store.Leases;
import dev.mantle.domain.store.PluginStore;
import dev.mantle.domain.store.Signals;
import dev.mantle.domain.store.TriggerStore;
import dev.mantle.domain.value.Json;
import dev.mantle.postgres.connection.Connections;
import jakarta.inject.Singleton;
import java.util.function.Supplier;

/** Binds the stores to a source of connections. */
public final class StoreModule extends AbstractModule {
    private final Connections connections;
    private final Supplier<Jooq> jooq = Suppliers.memoize(Jooq::new);

    public StoreModule(Connections connections) {
        this.connections = connections;
    }

    @Provides
    @Singleton
    Database database(Json json) {
        return new Database(connections, json);
    }

    @Provides
    @Singleton
    DefinitionStore definitions(Database database, Json json) {
        return new PostgresDefinitions(database, json);
    }

    @Provides
    @Singleton
    ExecutionStore executions(Database database, Json json) {
        return new PostgresExecutions(database, json, jooq);
    }

    @Provides
    @Singleton
    Journal journal(Database database, Json json) {
        return new PostgresJournal(database, json);
    }

    @Provides
    @Singleton
    Leases leases(Database database) {
        return new PostgresLeases(database);
    }

    @Provides
    @Singleton
    Signals signals(Database database, Json json) {
        return new PostgresSignals(database, json);
    }

    @Provides
    @Singleton
    AuditTrail audit(Database database) {
        return new PostgresAuditTrail(database, jooq);
    }

    @Provides
    @Singleton
    TokenLedger tokens(Database database) {
        return new PostgresTokenLedger(database);
    }

    @Provides
    @Singleton
    CredentialStore credentials(Database database, Json json) {
        return new PostgresCredentials(database, json);
    }

    @Provides
    @Singleton
    PluginStore plugins(Database database, Json json) {
        return new PostgresPlugins(database, json);
    }

    @Provides
    @Singleton
    TriggerStore triggers(Database database) {
        return new PostgresTriggers(database);
    }

    @Provides
    @Singleton
    EventLog events(Database database, Json json) {
        return new PostgresEvents(database, json, jooq);
    }

    @Provides
    @Singleton
    EndedExecutions endings(Database database) {
        return new PostgresEndings(database);
    }

    @Provides
    @Singleton
    ApiKeyStore keys(Database database) {
        return new PostgresKeys(database);
    }
}
