package dev.mantle.application.oracle;

/** How a run is interrupted. */
enum RunMode {
    /** The execution never leaves its node. */
    LIVE(false, false),
    /** It is suspended at every wait, and replayed when that ends. */
    SUSPENDING(true, false),
    /** Its node dies before each write, and again after it. */
    CRASHING(false, true),
    SUSPENDING_AND_CRASHING(true, true);

    final boolean suspends;
    final boolean crashes;

    RunMode(boolean suspends, boolean crashes) {
        this.suspends = suspends;
        this.crashes = crashes;
    }
}
