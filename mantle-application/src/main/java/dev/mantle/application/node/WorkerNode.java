package dev.mantle.application.node;

import dev.mantle.application.action.ActionRegistry;
import dev.mantle.application.concurrent.EngineThreads;
import dev.mantle.application.settings.EngineSettings;
import dev.mantle.domain.definition.Workflow;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.store.ExecutionStore;
import dev.mantle.domain.store.LeaseStore;
import dev.mantle.domain.store.NewExecution;
import dev.mantle.domain.store.Node;
import dev.mantle.domain.store.StoredExecution;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** The node as the services see it: it takes in new executions, and runs from its start to its close. */
@Singleton
public final class WorkerNode implements AutoCloseable {
    /** How long stopped actions get to end, and their executions to be given back. */
    private static final Duration LAST_WRITES = Duration.ofSeconds(6);

    private final LeasedExecution.Dependencies dependencies;
    private final WorkPoller poller;
    private final LeaseRenewer leaseKeeper;
    private final Node node;
    private final EngineSettings settings;
    private final ActionRegistry actions;
    private final EngineThreads threads;

    @Inject
    WorkerNode(
            LeasedExecution.Dependencies dependencies,
            WorkPoller poller,
            LeaseRenewer leaseKeeper,
            Node node,
            EngineSettings settings,
            ActionRegistry actions,
            EngineThreads threads) {
        this.dependencies = dependencies;
        this.poller = poller;
        this.leaseKeeper = leaseKeeper;
        this.node = node;
        this.settings = settings;
        this.actions = actions;
        this.threads = threads;
    }

    public void start() {
        dependencies.writers().start(threads);
        dependencies.wakeups().start(threads, settings.workers());
        threads.start("poller", poller::serve);
        threads.start("leases", leaseKeeper::serve);
    }

    /**
     * Commits a new execution, and runs it at once if it is this node's to run and there is room.
     *
     * @param accepted hears of it between the two
     */
    public ExecutionStore.Acceptance accept(
            NewExecution execution, Workflow workflow, Consumer<ExecutionSummary> accepted) {
        return accept(
                execution,
                workflow,
                dependencies.writers()::create,
                acceptance ->
                        acceptance instanceof ExecutionStore.Created created ? Optional.of(created) : Optional.empty(),
                accepted);
    }

    /**
     * The same, for a caller that commits the execution in a transaction of its own.
     *
     * @param creation finds in the commit's answer whether the execution was created
     */
    public <T> T accept(
            NewExecution execution,
            Workflow workflow,
            Function<NewExecution, T> commit,
            Function<T, Optional<ExecutionStore.Created>> creation,
            Consumer<ExecutionSummary> accepted) {
        boolean mine = isMine(execution);
        // Room that comes free belongs to those that have been waiting for it.
        boolean behindOthers = dependencies.registry().hasBacklog();
        boolean reserved = mine && !behindOthers && dependencies.registry().reserve(1) == 1;
        LeasedExecution leased = null;
        try {
            T answer = commit.apply(reserved ? execution.ownedBy(node) : execution);
            ExecutionStore.Created created = creation.apply(answer).orElse(null);
            if (created != null) {
                StoredExecution stored = execution.after(created);
                if (created.lease() != null) {
                    leased = new LeasedExecution(
                            dependencies,
                            new LeaseStore.ClaimedExecution(
                                    created.lease(),
                                    stored,
                                    0,
                                    execution.reused().isEmpty()));
                    dependencies.registry().add(leased);
                } else if (!reserved && execution.notBefore() == null) {
                    dependencies.wakeups().wakeOthers();
                }
                accepted.accept(stored.summary());
            }
            return answer;
        } finally {
            if (leased != null) {
                LeasedExecution taken = leased;
                threads.execute(() -> taken.start(workflow));
            } else if (reserved) {
                dependencies.registry().release(1);
            } else if (mine) {
                if (!behindOthers) {
                    dependencies.registry().noteBacklog(true);
                }
                dependencies.registry().pollIfRoom();
            }
        }
    }

    private boolean isMine(NewExecution execution) {
        boolean able = actions.hasAll(execution.actions())
                && (execution.pinnedHost() == null || execution.pinnedHost().equals(node.host()));
        return (settings.workers() && able)
                || dependencies
                        .listeners()
                        .isFollowed(execution.execution().origin().root());
    }

    /** Lets running steps finish for a while, gives the executions back for another node to continue, and stops. */
    @Override
    public void close() {
        LeaseRegistry registry = dependencies.registry();
        registry.stopTaking();
        registry.all().forEach(LeasedExecution::drain);
        if (!registry.awaitEmpty(settings.shutdownGrace())) {
            registry.all().forEach(LeasedExecution::halt);
            registry.awaitEmpty(LAST_WRITES);
        }
        dependencies.retry().giveUp();
        dependencies.listeners().close();
        dependencies.wakeups().close();
        threads.close();
    }

    /** How many executions the node holds. */
    public int held() {
        return dependencies.registry().all().size();
    }
}
