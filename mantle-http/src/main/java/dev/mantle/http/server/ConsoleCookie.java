package dev.mantle.http.server;

import java.util.Optional;

/** The cookie of someone who has signed in. It holds the key, so it works on every node and ends when the key does. */
public final class KeyCookie {
    private static final String NAME = "mantle_key";

    private KeyCookie() {}

    public static Optional<String> in(Exchange exchange) {
        return Optional.ofNullable(exchange.context().cookie(NAME)).filter(key -> !key.isEmpty());
    }

    public static void set(Exchange exchange, String key) {
        write(exchange, key);
    }

    public static void clear(Exchange exchange) {
        write(exchange, "; Max-Age=0");
    }

    /** The origin tells of HTTPS also when a proxy has taken it off. */
    private static void write(Exchange exchange, String value) {
        boolean secure = exchange.header("Origin").orElse("").startsWith("https:");
        exchange.context()
                .header(
                        "Set-Cookie",
                        NAME + "=" + value + "; Path=/; HttpOnly; SameSite=Lax" + (secure ? "; Secure" : ""));
    }
}
