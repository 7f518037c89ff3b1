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

/** Inflicts the faults, each on work in flight. It does not wait for the nodes to recover, so faults overlap. */
final class Saboteur implements AutoCloseable {
    private static final Duration TO_SEE_WORK = Duration.ofSeconds(1);
    private static final Duration LONGEST_FREEZE = Duration.ofSeconds(20);
    private static final Duration HEAD_START = Duration.ofMillis(700);
    private static final int MOST_UNACKNOWLEDGED = 100;
    private static final int MORE_WEBHOOKS = 6;
    private static final int FAULTS_A_LINE = 20;

    private final Targets targets;
    private final Ledger ledger;
    private final Evidence evidence;
    private final Deliveries deliveries;
    private final Deadline deadline;
    private final ExecutorService thawer = Executors.newSingleThreadExecutor();
    private final Map<Fault, Integer> inflicted = new EnumMap<>(Fault.class);
    private Future<?> freeze = CompletableFuture.completedFuture(null);

    Saboteur(Targets targets, Ledger ledger, Deliveries deliveries, Evidence evidence, Deadline deadline) {
        this.targets = targets;
        this.ledger = ledger;
        this.evidence = evidence;
        this.deliveries = deliveries;
        this.deadline = deadline;
    }

    /** Each fault meets its share of the webhooks. */
    void inflict(List<Fault> course, int webhooks, Random random) throws Exception {
        for (int done = 0; done < course.size(); done++) {
            Fault fault = course.get(done);
            if (fault == Fault.LONG_FREEZE || fault == Fault.RACING_FREEZE) {
                freeze.get();
            }
            Node victim = choose(random.nextInt(Fleet.SIZE * (Fleet.SIZE - 1)));
            int due = (int) ((long) webhooks * (done + 1) / course.size());
            int share = Math.max(MORE_WEBHOOKS, due - deliveries.sent());
            try (Ledger.Hold call = ledger.hold(victim.name(), 1 + random.nextInt(share / 2))) {
                deliveries.send(share);
                while (!deadline.holdsWithin(TO_SEE_WORK, "a call from " + victim.name(), call::isHeld)) {
                    call.takeNext();
                    deliveries.send(deliveries.unacknowledged() == 0 ? MORE_WEBHOOKS : 0);
                }
                inflict(fault, victim);
            }
            inflicted.merge(fault, 1, Integer::sum);
            if (done % FAULTS_A_LINE == 0) {
                System.err.printf("%4d s: fault %d of %d%n", deadline.elapsed().toSeconds(), done + 1, course.size());
            }
        }
        freeze.get();
    }

    private Node choose(int lot) throws ExecutionException, InterruptedException {
        deadline.await("the nodes to catch up", () -> deliveries.unacknowledged() <= MOST_UNACKNOWLEDGED);
        AtomicReference<List<Node>> serving = new AtomicReference<>(List.of());
        deadline.await(
                "two nodes to serve",
                () -> serving.updateAndGet(earlier -> targets.fleet().serving()).size() >= 2);
        List<Node> nodes = requireNonNull(serving.get());
        return nodes.get(lot % nodes.size());
    }

    private void inflict(Fault fault, Node victim) throws Exception {
        switch (fault) {
            case KILL -> {
                Instant began = Instant.now();
                victim.kill();
                evidence.struck(victim.name(), "KILL", began, Instant.now());
            }
            case LONG_FREEZE, RACING_FREEZE -> {
                Traps.Adoption adoption = targets.network().traps().catchAdoptionFrom(victim.name());
                if (fault == Fault.LONG_FREEZE) {
                    adoption.release();
                }
                Instant began = Instant.now();
                victim.freeze();
                freeze = thawer.submit(() -> thawAfter(adoption, victim, began, fault == Fault.RACING_FREEZE));
            }
            case CUT -> targets.network().cutAll();
            case LOSE_ANSWERS -> targets.network().traps().loseAnswers();
            case CRASH_DATABASE -> targets.database().crash();
        }
    }

    private Node thawAfter(Traps.Adoption adoption, Node node, Instant began, boolean racing) throws Exception {
        try (adoption) {
            deadline.holdsWithin(LONGEST_FREEZE, "an adoption from " + node.name(), adoption::isCaught);
            TimeUnit.MILLISECONDS.sleep(racing ? 0 : HEAD_START.toMillis());
            evidence.struck(node.name(), "STOP", began, Instant.now());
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
                "answers lost after their commit: " + targets.network().traps().lost());
    }

    private int count(Fault fault) {
        return inflicted.getOrDefault(fault, 0);
    }

    @Override
    public void close() {
        thawer.shutdownNow();
    }

    record Targets(Fleet fleet, Network network, Database database) {}
}
