package dev.mantle.application.interpreter;

import dev.mantle.domain.definition.Workflow;
import dev.mantle.domain.journal.JournalEntry;
import dev.mantle.domain.journal.JournalState;
import dev.mantle.domain.store.Lease;
import dev.mantle.domain.store.StoredExecution;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;

/** Prepares executions to be walked. */
@Singleton
public final class Interpreter {
    private final InterpreterServices services;

    @Inject
    Interpreter(InterpreterServices services) {
        this.services = services;
    }

    /** Prepares an execution that is running, and held under the lease. */
    public ExecutionRun prepare(
            Workflow workflow,
            StoredExecution execution,
            List<JournalEntry> journal,
            Lease lease,
            ExecutionOwner owner) {
        return new ExecutionRun(
                workflow, new Run(services, workflow, execution, new JournalState(journal), lease, owner));
    }
}
