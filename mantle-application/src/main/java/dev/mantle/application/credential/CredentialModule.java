package dev.mantle.application.credential;

import static java.util.Objects.requireNonNullElse;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import com.google.inject.multibindings.OptionalBinder;
import dev.mantle.application.service.CredentialService;
import dev.mantle.application.settings.EngineSettings;
import dev.mantle.domain.credential.CredentialResolver;
import dev.mantle.domain.store.CredentialStore;
import dev.mantle.domain.store.KeyFileLocation;
import dev.mantle.domain.value.Json;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

public final class CredentialModule extends AbstractModule {
    private final Map<String, String> environment;
    private final String key;

    /** With no key given, the environment's is used, and failing that the storage's key file. */
    public CredentialModule(Map<String, String> environment, @Nullable String key) {
        this.environment = environment;
        this.key = requireNonNullElse(key, environment.getOrDefault(ConfiguredKey.VARIABLE, ""));
    }

    @Override
    protected void configure() {
        OptionalBinder.newOptionalBinder(binder(), KeyFileLocation.class);
        bind(CredentialService.class).to(DefaultCredentialService.class);
    }

    @Provides
    @Singleton
    DefaultCredentialService vault(
            CredentialStore store,
            Optional<KeyFileLocation> location,
            Json json,
            Clock clock,
            EngineSettings settings) {
        EncryptionKeyring keyring = key.isBlank() && location.isPresent()
                ? new KeyFile(location.get().file())
                : new ConfiguredKey(key);
        return new DefaultCredentialService(store, keyring, json, clock, settings.actor());
    }

    @Provides
    @Singleton
    CredentialResolver credentials(DefaultCredentialService vault, Json json) {
        return new CredentialLookup(vault, new EnvironmentCredentials(environment, json));
    }
}
