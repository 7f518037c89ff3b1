package dev.mantle.http.server;

/** Renders an error as an HTML page. */
public interface ErrorPages {
    void show(ServerExchange exchange, int status, String message);
}
