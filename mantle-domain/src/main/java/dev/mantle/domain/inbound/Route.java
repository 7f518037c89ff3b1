package dev.mantle.domain.inbound;

/**
 * Where a source takes requests.
 *
 * @param path exact, or with {@code *} at its end for everything below
 * @param browserKey whether it needs an API key that may use the browser routes; otherwise it is open
 */
public record Route(String method, String path, boolean browserKey) {}
