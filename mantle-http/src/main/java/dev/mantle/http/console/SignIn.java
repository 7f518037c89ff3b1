package dev.mantle.http.console;

import dev.mantle.application.access.ConsoleTokens;
import dev.mantle.application.service.KeyService;
import dev.mantle.domain.access.ApiKey;
import dev.mantle.domain.access.Role;
import dev.mantle.domain.value.Values;
import dev.mantle.http.server.ConsoleCookie;
import dev.mantle.http.server.Endpoint;
import dev.mantle.http.server.Exchange;
import dev.mantle.http.server.Routes;
import jakarta.inject.Inject;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Signing in with an API key, and out again. */
final class SignIn implements Routes {
    private final KeyService keys;
    private final Pages pages;

    @Inject
    SignIn(KeyService keys, Pages pages) {
        this.keys = keys;
        this.pages = pages;
    }

    @Override
    public List<Endpoint> endpoints() {
        return List.of(
                Endpoint.get(
                                "/sign-in",
                                null,
                                exchange -> ask(exchange, exchange.query("next").orElse("/"), ""))
                        .asPage(),
                Endpoint.post("/sign-in", null, this::signIn).asPage(),
                Endpoint.post("/sign-out", null, this::signOut).asPage());
    }

    private void signIn(Exchange exchange) throws IOException {
        Form form = Form.of(exchange);
        String secret = form.get("key").orElse("").strip();
        Optional<ApiKey> key = keys.authenticate(secret);
        if (key.isPresent() && key.get().role().includes(Role.VIEWER)) {
            ConsoleCookie.set(exchange, ConsoleTokens.of(secret));
            pages.redirect(exchange, form.next("/"));
        } else {
            exchange.context().status(400);
            ask(
                    exchange,
                    form.next("/"),
                    key.isEmpty()
                            ? "This key is unknown, revoked or expired."
                            : "This key is for the browser extension. The console needs a viewer, operator or admin key.");
        }
    }

    private void signOut(Exchange exchange) {
        ConsoleCookie.clear(exchange);
        pages.redirect(exchange, "/sign-in");
    }

    private void ask(Exchange exchange, String next, String problem) {
        pages.render(exchange, "signIn", Values.ordered("next", next, "problem", problem));
    }
}
