package dev.mantle.benchmarks.faults;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * Makes a run a rolling upgrade. It begins on nodes of release 1, and the schema is migrated under their load. From then
 * on a node that is killed is replaced by a new one, and one old node is spared until the last kill.
 */
record RollingUpgrade(MantleLauncher present, OwnershipRecorder recorder, RunDeadline deadline) {
    /** The names of release 1's nodes start with this, which is how the checks know them. */
    static final String OLD_NODE = "old-node";

    private static final int SHARE_BEFORE_MIGRATION = 4;

    /** During the migration, each pause is followed by this many webhooks. */
    private static final int WEBHOOKS_PER_PAUSE = 2;

    private static final Duration PAUSE = Duration.ofMillis(100);

    void run(List<Fault> schedule, int webhooks, Random random, Cluster cluster) throws Exception {
        int before = schedule.size() / SHARE_BEFORE_MIGRATION;
        FaultInjector injector = cluster.injector();
        injector.inject(schedule.subList(0, before), webhooks / SHARE_BEFORE_MIGRATION, random, node -> true);
        migrateUnderLoad(cluster);

        injector.inject(List.of(Fault.KILL), 0, random, RollingUpgrade::isOld);
        awaitAllServing(cluster);
        injector.inject(
                schedule.subList(before, schedule.size()),
                webhooks - webhooks / SHARE_BEFORE_MIGRATION,
                random,
                node -> !isOld(node) || cluster.oldNodes() > 1);
        while (cluster.oldNodes() > 0) {
            injector.inject(List.of(Fault.KILL), 0, random, RollingUpgrade::isOld);
        }
    }

    private void migrateUnderLoad(Cluster cluster) throws Exception {
        // No node of release 1 can start after the migration.
        awaitAllServing(cluster);
        ExecutorService background = Executors.newSingleThreadExecutor();
        try {
            Future<?> migration = background.submit(() -> {
                present.run("init");
                recorder.installOnJournal();
                FaultWorkload.applyVersionsForRelease2(present);
                return present;
            });
            while (!deadline.holdsWithin(PAUSE, "the migration", migration::isDone)) {
                cluster.sender().send(WEBHOOKS_PER_PAUSE);
            }
            migration.get();
        } finally {
            background.shutdownNow();
        }
        cluster.supervisor().replaceWith(present, NodeSupervisor.NODE);
    }

    private void awaitAllServing(Cluster cluster) throws Exception {
        deadline.await(
                "all nodes to serve", () -> cluster.supervisor().serving().size() == NodeSupervisor.SIZE);
    }

    private static boolean isOld(NodeProcess node) {
        return node.name().startsWith(OLD_NODE);
    }

    record Cluster(NodeSupervisor supervisor, WebhookSender sender, FaultInjector injector) {
        long oldNodes() {
            return supervisor.all().stream()
                    .filter(node -> isOld(node) && node.isAlive())
                    .count();
        }
    }
}
