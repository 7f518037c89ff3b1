package dev.mantle.http.server;

/** Tells people what went wrong with a page. */
public interface ErrorPages {
    void show(ServerExchange exchange, int status, String message);
}
