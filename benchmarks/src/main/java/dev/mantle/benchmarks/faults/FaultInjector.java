package dev.mantle.benchmarks.faults;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;

/** Injects the faults, each while work is in flight. It does not wait for the nodes to recover, so faults overlap. */
final class FaultInjector implements AutoCloseable {
    private static final Duration MAX_WAIT_FOR_WORK = Duration.ofSeconds(1);
    private static final Duration MAX_FREEZE = Duration.ofSeconds(20);
    private static final Duration HEAD_START = Duration.ofMillis(700);
    private static final int MAX_UNACKNOWLEDGED = 100;
    private static final int MORE_WEBHOOKS = 6;
    private static final int FAULTS_PER_PROGRESS_LINE = 20;

    private final Targets targets;
    private final LedgerService ledger;
    private final ExternalObservations observations;
    private final WebhookSender sender;
    private final RunDeadline deadline;
    private final ExecutorService thawer = Executors.newSingleThreadExecutor();
    private final Map<Fault, Integer> injected = new EnumMap<>(Fault.class);
    private Future<?> freeze = CompletableFuture.completedFuture(null);

    FaultInjector(
            Targets targets,
            LedgerService ledger,
            WebhookSender sender,
            ExternalObservations observations,
            RunDeadline deadline) {
        this.targets = targets;
        this.ledger = ledger;
        this.observations = observations;
        this.sender = sender;
        this.deadline = deadline;
    }

    /** The webhooks are spread evenly over the faults. */
    void inject(List<Fault> schedule, int webhooks, Random random, Predicate<NodeProcess> mayBeKilled)
            throws Exception {
        int sentBefore = sender.sent();
        for (int done = 0; done < schedule.size(); done++) {
            Fault fault = schedule.get(done);
            if (fault == Fault.LONG_FREEZE || fault == Fault.RACING_FREEZE) {
                freeze.get();
            }
            NodeProcess victim = choose(
                    random.nextInt(NodeSupervisor.SIZE * (NodeSupervisor.SIZE - 1)),
                    fault == Fault.KILL ? mayBeKilled : node -> true);
            int due = sentBefore + (int) ((long) webhooks * (done + 1) / schedule.size());
            int share = Math.max(MORE_WEBHOOKS, due - sender.sent());
            try (LedgerService.HeldCall call = ledger.hold(victim.name(), 1 + random.nextInt(share / 2))) {
                sender.send(share);
                while (!deadline.holdsWithin(MAX_WAIT_FOR_WORK, "a call from " + victim.name(), call::isHeld)) {
                    call.takeNext();
                    sender.send(sender.unacknowledged() == 0 ? MORE_WEBHOOKS : 0);
                }
                inject(fault, victim);
            }
            injected.merge(fault, 1, Integer::sum);
            if (done % FAULTS_PER_PROGRESS_LINE == 0) {
                System.err.printf("%4d s: fault %d of %d%n", deadline.elapsed().toSeconds(), done + 1, schedule.size());
            }
        }
        freeze.get();
    }

    private NodeProcess choose(int lot, Predicate<NodeProcess> eligible)
            throws ExecutionException, InterruptedException {
        deadline.await("the nodes to catch up", () -> sender.unacknowledged() <= MAX_UNACKNOWLEDGED);
        AtomicReference<List<NodeProcess>> serving = new AtomicReference<>(List.of());
        deadline.await("two nodes to serve", () -> {
            List<NodeProcess> all = targets.supervisor().serving();
            return all.size() >= 2
                    && !serving.updateAndGet(
                                    earlier -> all.stream().filter(eligible).toList())
                            .isEmpty();
        });
        List<NodeProcess> nodes = requireNonNull(serving.get());
        return nodes.get(lot % nodes.size());
    }

    private void inject(Fault fault, NodeProcess victim) throws Exception {
        switch (fault) {
            case KILL -> {
                Instant began = Instant.now();
                victim.kill();
                observations.signalSent(victim.name(), "KILL", began, Instant.now());
            }
            case LONG_FREEZE, RACING_FREEZE -> {
                CommitInterceptor.Adoption adoption =
                        targets.proxy().interceptor().catchAdoptionFrom(victim.name());
                if (fault == Fault.LONG_FREEZE) {
                    adoption.release();
                }
                Instant began = Instant.now();
                victim.freeze();
                freeze = thawer.submit(() -> thawAfter(adoption, victim, began, fault == Fault.RACING_FREEZE));
            }
            case CUT -> targets.proxy().cutAll();
            case LOSE_ANSWERS -> targets.proxy().interceptor().loseAnswers();
            case CRASH_DATABASE -> targets.database().crash();
        }
    }

    private NodeProcess thawAfter(CommitInterceptor.Adoption adoption, NodeProcess node, Instant began, boolean racing)
            throws Exception {
        try (adoption) {
            deadline.holdsWithin(MAX_FREEZE, "an adoption from " + node.name(), adoption::isCaught);
            TimeUnit.MILLISECONDS.sleep(racing ? 0 : HEAD_START.toMillis());
            observations.signalSent(node.name(), "STOP", began, Instant.now());
            node.thaw();
            // A call that it makes now may be a stale one, which would not show that it has work.
            TimeUnit.MILLISECONDS.sleep(HEAD_START.toMillis());
            node.serveAgain();
            return node;
        }
    }

    List<String> summary() {
        return List.of(
                "%d SIGKILLs, %d freezes, %d cuts of all connections, %d %s"
                        .formatted(
                                count(Fault.KILL),
                                count(Fault.LONG_FREEZE) + count(Fault.RACING_FREEZE),
                                count(Fault.CUT),
                                count(Fault.CRASH_DATABASE),
                                targets.database().crashes()),
                "answers lost after their commit: "
                        + targets.proxy().interceptor().lost());
    }

    private int count(Fault fault) {
        return injected.getOrDefault(fault, 0);
    }

    @Override
    public void close() {
        thawer.shutdownNow();
    }

    record Targets(NodeSupervisor supervisor, DatabaseProxy proxy, DatabaseSetup database) {}
}
