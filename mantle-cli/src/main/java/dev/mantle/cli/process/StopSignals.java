package dev.mantle.cli.process;

/** Lets a command decide what a request to stop means. Until one does, such a request ends the process. */
public interface StopSignals {
    /**
     * Each handler is called at most once, on a thread of its own. The same signal a second time ends the process.
     *
     * @param interrupted for Ctrl-C
     * @param terminated for SIGTERM and for a terminal that has gone away
     */
    void handle(Runnable interrupted, Runnable terminated);
}
