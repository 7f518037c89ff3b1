package dev.mantle.application.interpreter;

/** Ends a branch or an action whose execution is leaving this node, and records nothing more. */
final class ExecutionHaltedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ExecutionHaltedException() {
        super("the execution has left this node", null, false, false);
    }
}
