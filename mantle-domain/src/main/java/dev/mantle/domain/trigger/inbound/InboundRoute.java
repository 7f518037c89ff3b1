package dev.mantle.domain.trigger.inbound;

/**
 * Where a source takes requests.
 *
 * @param path exact, or with {@code *} at its end for everything below
 * @param browserKey whether it needs an API key that may use the browser routes; otherwise it is open
 */
public record InboundRoute(String method, String path, boolean browserKey) {}
