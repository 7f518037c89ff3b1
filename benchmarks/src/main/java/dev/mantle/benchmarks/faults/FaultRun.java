package dev.mantle.benchmarks.faults;

import static java.util.Objects.requireNonNull;

import dev.mantle.application.Mantle;
import dev.mantle.triggers.TriggersModule;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Drives three server processes through mixed executions while nodes are killed and frozen, connections are cut and the
 * database crashes. The properties {@code seed}, {@code deliveries} and {@code faults} set its course and size.
 */
public final class FaultRun {
    private static final Duration BETWEEN_FAULTS = Duration.ofSeconds(3);
    private static final Duration TO_SETTLE = Duration.ofMinutes(10);

    private final long seed = Long.getLong("seed", 1);
    private final int deliveries = Integer.getInteger("deliveries", 600);
    private final int faults = Integer.getInteger("faults", 16);

    private enum Fault {
        KILL,
        FREEZE,
        CUT,
        LOSE_ANSWERS,
        CRASH_DATABASE
    }

    public static void main(String[] args) throws Exception {
        Report report = new Report();
        try (Server server = new Server()) {
            new FaultRun().run(server, report);
        }
        System.exit(report.metAll() ? 0 : 1);
    }

    private void run(Server server, Report report) throws Exception {
        server.text("alter system set track_commit_timestamp = on");
        server.restart();
        applyWorkflows(server);
        Path ledger = Files.createFile(server.folder().resolve("ledger"));
        Random random = new Random(seed);
        List<Fault> kinds = List.of(
                Fault.KILL,
                Fault.KILL,
                Fault.KILL,
                Fault.KILL,
                Fault.FREEZE,
                Fault.CUT,
                Fault.LOSE_ANSWERS,
                Fault.CRASH_DATABASE);
        List<Fault> course = IntStream.range(0, faults)
                .mapToObj(n -> kinds.get(n % kinds.size()))
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(course, random);

        try (Cutter cutter = new Cutter(server.url().port());
                Fleet fleet = new Fleet(
                        server.url().revealed().replace(":" + server.url().port() + "/", ":" + cutter.port() + "/"),
                        ledger);
                Deliveries senders = new Deliveries(fleet)) {
            for (int done = 0; done < faults; done++) {
                // Each fault meets work in flight: it comes when half of its share has been acknowledged.
                int share = deliveries / faults;
                senders.sendUpTo(share * (done + 1), BETWEEN_FAULTS);
                int halfway = share * done + share / 2;
                await(fleet, () -> senders.acknowledged() >= halfway);
                inflict(course.get(done), random.nextInt(Fleet.SIZE), fleet, cutter, server);
            }
            senders.sendUpTo(deliveries, Duration.ZERO);
            await(fleet, () -> senders.acknowledged() == deliveries && isSettled(server));
        }
        report.line(
                "seed %d: %s",
                seed,
                new TreeMap<>(course.stream().collect(Collectors.groupingBy(fault -> fault, Collectors.counting()))));
        new FaultChecker(server, report).check(deliveries, ledger);
    }

    private static void inflict(Fault fault, int node, Fleet fleet, Cutter cutter, Server server) throws Exception {
        switch (fault) {
            case KILL -> fleet.kill(node);
            case FREEZE -> fleet.freeze(node, FaultNode.LEASE.multipliedBy(2));
            case CUT -> cutter.cutAll();
            case LOSE_ANSWERS -> cutter.loseCommitAnswers(20);
            // When one of its processes is killed, PostgreSQL ends the others and recovers from its log.
            case CRASH_DATABASE ->
                ProcessHandle.of(Long.parseLong(
                                server.text("select pid from pg_stat_activity where backend_type = 'walwriter'")))
                        .orElseThrow()
                        .destroyForcibly();
        }
    }

    private static boolean isSettled(Server server) {
        try {
            return server.count("mantle.unfinished_executions") == 0;
        } catch (IllegalStateException recovering) {
            return false;
        }
    }

    private static void await(Fleet fleet, BooleanSupplier condition) throws IOException, InterruptedException {
        long began = System.nanoTime();
        do {
            Report.require("progress within " + TO_SETTLE, true, System.nanoTime() - began < TO_SETTLE.toNanos());
            fleet.revive();
            TimeUnit.MILLISECONDS.sleep(100);
        } while (!condition.getAsBoolean());
    }

    private static void applyWorkflows(Server server) throws IOException {
        try (Mantle mantle =
                server.mantle().with(new TriggersModule()).workers(false).start()) {
            for (String name : List.of("double", "mixed", "tick")) {
                try (InputStream file = requireNonNull(FaultRun.class.getResourceAsStream(name + ".yaml"))) {
                    mantle.workflows().applyText(new String(file.readAllBytes(), StandardCharsets.UTF_8));
                }
            }
        }
    }
}
