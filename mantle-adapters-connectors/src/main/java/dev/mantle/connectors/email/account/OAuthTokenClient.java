package dev.mantle.connectors.email.account;

import dev.mantle.application.credential.SecretMask;
import dev.mantle.connectors.web.HttpUrl;
import dev.mantle.connectors.web.PercentEncoding;
import dev.mantle.connectors.web.RequestBody;
import dev.mantle.connectors.web.WebClient;
import dev.mantle.connectors.web.WebRequest;
import dev.mantle.connectors.web.WebResponse;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.value.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Exchanges a refresh token for an access token (RFC 6749, section 6). */
final class OAuthTokenClient {
    private static final int MAX_REPLY_BYTES = 256 << 10;
    private static final long DEFAULT_LIFETIME_SECONDS = 300;
    private static final Duration EXPIRY_MARGIN = Duration.ofMinutes(1);
    private static final Pattern LOOPBACK = Pattern.compile("localhost|127(\\.\\d+){3}|::1");

    private final WebClient client;
    private final Json json;
    private final Clock clock;

    OAuthTokenClient(WebClient client, Json json, Clock clock) {
        this.client = client;
        this.json = json;
        this.clock = clock;
    }

    TokenGrant refresh(MailAccount account, String refreshToken, Consumer<Runnable> onStop) {
        HttpUrl url = HttpUrl.parse(account.require("token_url"));
        if (!url.scheme().equals("https") && !LOOPBACK.matcher(url.host()).matches()) {
            throw account.invalid("has a token_url that does not start with https://");
        }
        Map<String, String> form = new LinkedHashMap<>();
        form.put("grant_type", "refresh_token");
        form.put("refresh_token", refreshToken);
        form.put("client_id", account.require("client_id"));
        for (String optional : List.of("client_secret", "scope")) {
            account.credential().field(optional).ifPresent(value -> form.put(optional, value));
        }
        RequestBody body = new RequestBody.OfText(PercentEncoding.form(form), "application/x-www-form-urlencoded");
        WebRequest request = new WebRequest("POST", url, Map.of("Accept", "application/json"), body);
        return client.sendUntil(onStop, request, response -> read(url, response, refreshToken));
    }

    private TokenGrant read(HttpUrl url, WebResponse response, String refreshToken) throws IOException {
        Map<?, ?> reply = response.readUpTo(MAX_REPLY_BYTES).map(this::parse).orElse(Map.of());
        if (response.status() == 200 && reply.get("access_token") instanceof String token) {
            String lifetime = String.valueOf(reply.get("expires_in"));
            long seconds = lifetime.matches("[0-9]{1,9}") ? Long.parseLong(lifetime) : DEFAULT_LIFETIME_SECONDS;
            return new TokenGrant(
                    token,
                    reply.get("refresh_token") instanceof String next ? next : refreshToken,
                    clock.instant().plusSeconds(seconds).minus(EXPIRY_MARGIN));
        }
        String reason = Stream.of("error", "error_description")
                .filter(reply::containsKey)
                .map(field -> ": " + reply.get(field))
                .collect(Collectors.joining());
        String message = "no OAuth 2 token from " + url + ", which returned " + response.status()
                + MailErrors.oneLine(reason.replace(refreshToken, SecretMask.MASK));
        throw response.status() == 429 || response.status() >= 500
                ? ActionException.retryable(message)
                : ActionException.permanent(message);
    }

    private Map<?, ?> parse(byte[] bytes) {
        try {
            return json.read(new String(bytes, StandardCharsets.UTF_8)) instanceof Map<?, ?> map ? map : Map.of();
        } catch (InvalidInputException notJson) {
            return Map.of();
        }
    }

    /** Some providers replace the refresh token each time. */
    record TokenGrant(String accessToken, String refreshToken, Instant goodUntil) {
        @Override
        public String toString() {
            return "a token until " + goodUntil;
        }
    }
}
