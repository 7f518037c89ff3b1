package dev.mantle.http.server;

import com.google.inject.AbstractModule;
import com.google.inject.multibindings.Multibinder;
import dev.mantle.application.node.BackgroundService;

/** Binds the web server, which mounts every bound {@link Routes}. */
public final class ServerModule extends AbstractModule {
    @Override
    protected void configure() {
        bind(Gate.class);
        bind(Dispatcher.class);
        bind(WebServer.class);
        Multibinder.newSetBinder(binder(), BackgroundService.class).addBinding().to(WebServer.class);
    }
}
