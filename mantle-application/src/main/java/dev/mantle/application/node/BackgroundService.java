package dev.mantle.application.node;

/** Something that runs beside the engine, such as a web server. It starts after the engine and is closed before it. */
public interface BackgroundService extends AutoCloseable {
    void start();

    /** Also called if it has not started. */
    @Override
    void close();
}
