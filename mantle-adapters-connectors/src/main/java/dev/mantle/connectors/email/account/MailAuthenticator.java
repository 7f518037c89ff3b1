package dev.mantle.connectors.email.account;

import dev.mantle.application.clock.MachineClock;
import dev.mantle.application.credential.SecretMask;
import dev.mantle.connectors.web.WebClient;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.action.Credential;
import dev.mantle.domain.value.Json;
import jakarta.inject.Inject;
import java.time.Clock;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Logs in with an account's password, or with an OAuth 2 access token that is cached until it expires. */
public final class MailAuthenticator {
    private final OAuthTokenClient endpoint;
    private final Clock clock;
    private final Map<String, CachedToken> tokens = new ConcurrentHashMap<>();

    @Inject
    public MailAuthenticator(WebClient client, Json json, @MachineClock Clock clock) {
        this.endpoint = new OAuthTokenClient(client, json, clock);
        this.clock = clock;
    }

    /** If a cached token is refused, this tries once more with a new one. */
    public <T> T connect(MailAccount account, Consumer<Runnable> onStop, LoginAttempt<T> connector) {
        if (!account.usesOAuth()) {
            return attempt(account, account.require("password"), connector);
        }
        Credential credential = account.credential();
        CachedToken kept = tokens.get(credential.name());
        OAuthTokenClient.TokenGrant grant = kept != null && kept.credential().equals(credential) ? kept.grant() : null;
        if (grant != null && clock.instant().isBefore(grant.goodUntil())) {
            try {
                return connector.connect(grant.accessToken());
            } catch (LoginRefusedException revoked) {
                return attempt(account, renew(account, grant.refreshToken(), onStop), connector);
            }
        }
        String refreshToken = grant == null ? account.require("refresh_token") : grant.refreshToken();
        return attempt(account, renew(account, refreshToken, onStop), connector);
    }

    private String renew(MailAccount account, String refreshToken, Consumer<Runnable> onStop) {
        OAuthTokenClient.TokenGrant grant = endpoint.refresh(account, refreshToken, onStop);
        tokens.put(account.credential().name(), new CachedToken(account.credential(), grant));
        return grant.accessToken();
    }

    private static <T> T attempt(MailAccount account, String secret, LoginAttempt<T> connector) {
        try {
            return connector.connect(secret);
        } catch (LoginRefusedException e) {
            String words = MailErrors.oneLine(String.valueOf(e.getMessage()).replace(secret, SecretMask.MASK));
            throw ActionException.permanent(account + " refused to sign in " + account.require("username") + " ("
                    + words + "); check credential \"" + account.credential().name() + "\"");
        }
    }

    /** Opens a connection and signs in. */
    @FunctionalInterface
    public interface LoginAttempt<T> {
        T connect(String secret) throws LoginRefusedException;
    }

    private record CachedToken(Credential credential, OAuthTokenClient.TokenGrant grant) {}
}
