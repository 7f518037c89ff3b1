package dev.mantle.cli.process;

import java.util.concurrent.Executor;

/** Runs each task on a thread of its own, which does not keep the process alive. */
public record DaemonExecutor(String name) implements Executor {
    @Override
    public void execute(Runnable task) {
        Thread thread = new Thread(task, "cli-" + name);
        thread.setDaemon(true);
        thread.start();
    }
}
