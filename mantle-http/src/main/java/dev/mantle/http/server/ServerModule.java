package dev.mantle.http.server;

import com.google.inject.AbstractModule;
import com.google.inject.multibindings.Multibinder;
import dev.mantle.application.node.BackgroundService;

/** Binds the web server, which mounts every bound {@link RouteGroup}. */
public final class ServerModule extends AbstractModule {
    @Override
    protected void configure() {
        bind(AccessControl.class);
        bind(RequestDispatcher.class);
        bind(WebServer.class);
        Multibinder.newSetBinder(binder(), BackgroundService.class).addBinding().to(WebServer.class);
    }
}
