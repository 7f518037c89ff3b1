package dev.mantle.http.server;

import java.util.List;

public interface RouteGroup {
    List<HttpEndpoint> endpoints();
}
