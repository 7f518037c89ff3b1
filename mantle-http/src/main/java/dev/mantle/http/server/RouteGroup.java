package dev.mantle.http.server;

import java.util.List;

/** A group of routes. */
public interface RouteGroup {
    List<HttpEndpoint> endpoints();
}
