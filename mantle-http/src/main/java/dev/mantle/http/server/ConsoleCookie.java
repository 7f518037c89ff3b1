package dev.mantle.http.server;

import java.util.Optional;

/** The cookie of someone who has signed in. Browsers send it to every port of the host, so it never holds the key. */
public final class ConsoleCookie {
    private static final String NAME = "mantle_console";

    private ConsoleCookie() {}

    public static Optional<String> in(ServerExchange exchange) {
        return Optional.ofNullable(exchange.context().cookie(NAME)).filter(token -> !token.isEmpty());
    }

    public static void set(ServerExchange exchange, String token) {
        write(exchange, token);
    }

    public static void clear(ServerExchange exchange) {
        write(exchange, "; Max-Age=0");
    }

    /** The Origin header shows HTTPS even when a proxy has terminated TLS. */
    private static void write(ServerExchange exchange, String value) {
        boolean secure = exchange.header("Origin").orElse("").startsWith("https:");
        exchange.context()
                .header(
                        "Set-Cookie",
                        NAME + "=" + value + "; Path=/; HttpOnly; SameSite=Lax" + (secure ? "; Secure" : ""));
    }
}
