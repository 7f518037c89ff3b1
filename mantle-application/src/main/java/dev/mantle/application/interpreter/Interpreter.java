package dev.mantle.application.interpreter;

import dev.mantle.domain.definition.Workflow;
import dev.mantle.domain.store.Lease;
import dev.mantle.domain.store.StoredExecution;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;

/** Prepares executions to run. */
@Singleton
public final class Interpreter {
    private final InterpreterServices services;

    @Inject
    Interpreter(InterpreterServices services) {
        this.services = services;
    }

    /** Prepares an execution that is running, and held under the lease. */
    public RunningExecution prepare(Workflow workflow, StoredExecution execution, Lease lease, LeaseHolder owner) {
        return new RunningExecution(services, workflow, execution, lease, owner);
    }
}
