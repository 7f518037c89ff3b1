package dev.mantle.application.access;

import dev.mantle.domain.access.ApiKey;
import dev.mantle.domain.store.ApiKeyStore;
import dev.mantle.domain.value.Text;
import jakarta.inject.Inject;
import java.time.Clock;
import java.util.Optional;

/**
 * Session tokens that are valid only in the console. A token is a hash of its API key, and the store holds a hash of
 * the token. So any node can check a token, it expires with its key, and neither a token nor a stored row reveals the
 * key.
 */
public final class ConsoleTokens {
    private final ApiKeyStore store;
    private final Clock clock;

    @Inject
    ConsoleTokens(ApiKeyStore store, Clock clock) {
        this.store = store;
        this.clock = clock;
    }

    public static String of(String secret) {
        return "mc_" + Text.sha256("console token of " + secret);
    }

    /** The key that the token stands for, unless that is revoked or has expired. */
    public Optional<ApiKey> authenticate(String token) {
        return store.find(stored(token)).filter(key -> key.isValidAt(clock.instant()));
    }

    static String stored(String token) {
        return Text.sha256(token);
    }
}
