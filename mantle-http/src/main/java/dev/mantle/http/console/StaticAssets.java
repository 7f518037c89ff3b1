package dev.mantle.http.console;

import dev.mantle.domain.NotFoundException;
import dev.mantle.http.server.HttpEndpoint;
import dev.mantle.http.server.RouteGroup;
import dev.mantle.http.server.ServerExchange;
import jakarta.inject.Inject;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The style sheets, scripts and icons, from the jar. */
final class StaticAssets implements RouteGroup {
    private static final Pattern NAME = Pattern.compile("[a-z]+\\.(css|js|svg)");
    private static final String HTMX = "/META-INF/resources/webjars/htmx.org/2.0.10/dist/htmx.min.js";
    private static final Map<String, String> TYPES =
            Map.of("css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

    @Inject
    StaticAssets() {}

    @Override
    public List<HttpEndpoint> endpoints() {
        return List.of(HttpEndpoint.get("/assets/{name}", null, StaticAssets::send));
    }

    private static void send(ServerExchange exchange) throws IOException {
        Matcher name = NAME.matcher(exchange.part("name"));
        try (InputStream in = name.matches()
                ? StaticAssets.class.getResourceAsStream(
                        name.group().equals("htmx.js") ? HTMX : "assets/" + name.group())
                : null) {
            if (in == null) {
                throw new NotFoundException("the console has no such asset");
            }
            byte[] content = in.readAllBytes();
            String tag = "\"" + Integer.toHexString(Arrays.hashCode(content)) + "\"";
            exchange.context()
                    .header("Cache-Control", "no-cache")
                    .header("ETag", tag)
                    .contentType(TYPES.get(name.group(1)) + "; charset=utf-8");
            if (exchange.header("If-None-Match").filter(tag::equals).isPresent()) {
                exchange.context().status(304);
            } else {
                exchange.context().result(content);
            }
        }
    }
}
