package dev.mantle.http.console;

import dev.mantle.application.access.ConsoleTokens;
import dev.mantle.application.service.KeyService;
import dev.mantle.domain.access.ApiKey;
import dev.mantle.domain.access.Role;
import dev.mantle.domain.value.Values;
import dev.mantle.http.server.ConsoleCookie;
import dev.mantle.http.server.HttpEndpoint;
import dev.mantle.http.server.RouteGroup;
import dev.mantle.http.server.ServerExchange;
import jakarta.inject.Inject;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Signing in with an API key, and out again. */
final class SignInPages implements RouteGroup {
    private final KeyService keys;
    private final PageRenderer pages;

    @Inject
    SignInPages(KeyService keys, PageRenderer pages) {
        this.keys = keys;
        this.pages = pages;
    }

    @Override
    public List<HttpEndpoint> endpoints() {
        return List.of(
                HttpEndpoint.get(
                                "/sign-in",
                                null,
                                exchange -> ask(exchange, exchange.query("next").orElse("/"), ""))
                        .asPage(),
                HttpEndpoint.post("/sign-in", null, this::signIn).asPage(),
                HttpEndpoint.post("/sign-out", null, this::signOut).asPage());
    }

    private void signIn(ServerExchange exchange) throws IOException {
        PostedForm form = PostedForm.of(exchange);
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

    private void signOut(ServerExchange exchange) {
        ConsoleCookie.clear(exchange);
        pages.redirect(exchange, "/sign-in");
    }

    private void ask(ServerExchange exchange, String next, String problem) {
        pages.render(exchange, "signIn", Values.ordered("next", next, "problem", problem));
    }
}
